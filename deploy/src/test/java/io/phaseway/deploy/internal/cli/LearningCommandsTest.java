package io.phaseway.deploy.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class LearningCommandsTest {
  private static final Instant START = Instant.parse("2026-03-02T06:00:00Z");

  @TempDir Path folder;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  /** Five edges that the map gives 10 s each, and 40 trips that take 20 to 22 s on each. */
  @BeforeEach
  void writeFiles() throws IOException {
    List<String> network = new ArrayList<>(List.of("edge,from,to,time_s"));
    List<String> trips = new ArrayList<>(List.of("vehicle,trip,edge,entered_at,exited_at"));
    for (int edge = 0; edge < 5; edge++) {
      network.add("e" + edge + ",n" + edge + ",n" + (edge + 1) + ",10");
      for (int trip = 0; trip < 40; trip++) {
        long seconds = 20 + trip % 3;
        Instant entered = START.plusSeconds(300L * trip + seconds * edge);
        trips.add(
            "v"
                + trip
                + ",t"
                + trip
                + ",e"
                + edge
                + ","
                + entered
                + ","
                + entered.plusSeconds(seconds));
      }
    }
    Files.write(folder.resolve("net.csv"), network);
    Files.write(folder.resolve("trips.csv"), trips);
  }

  @ParameterizedTest
  @CsvSource({"likelihood, model.json", "moments, model.json.gz"})
  void pathAnswersFromWhatFitLearned(String method, String model) throws IOException {
    JsonNode fitted =
        json(
            "fit --network @net.csv --traversals @trips.csv --method "
                + method
                + " --out @"
                + model);
    JsonNode path = json("path --model @" + model + " --edges e0,e1,e2,e3,e4 --budget 130");

    assertThat(fitted.path("traversals").asInt()).isEqualTo(200);
    assertThat(fitted.path("calibration_outcomes").asInt())
        .as("four along each route, and its plan")
        .isEqualTo(200);
    assertThat(path.path("mean_s").asDouble()).isCloseTo(105, within(4.0));
    assertThat(path.path("on_time_probability").asDouble()).isGreaterThan(0.95);
  }

  @Test
  void theModelKeepsItsWeekendAndHolidays() throws IOException {
    Files.write(
        folder.resolve("days.csv"),
        List.of("Name;Date", "Labour Day;01.05.2026", "Christmas;25.12.2026"));
    json(
        "fit --network @net.csv --weekend fri --weekend sat --holidays @days.csv --out @model.json");
    assertThat(Files.readString(folder.resolve("model.json")))
        .contains(
            "\"weekend\":[\"friday\",\"saturday\"]",
            "\"holidays\":[\"2026-05-01\",\"2026-12-25\"]");
  }

  @Test
  void withoutTraversalsTheModelIsTheMap() throws IOException {
    json("fit --network @net.csv --out @model.json");

    assertThat(json("path --model @model.json --edges e0,e1").path("mean_s").asDouble())
        .isCloseTo(20, within(0.1));
  }

  @Test
  void backtestWritesTwoForecastsForEachTripAndAReport() throws IOException {
    JsonNode result = json("backtest --network @net.csv --live @trips.csv --out @said.jsonl");
    List<String> lines = Files.readAllLines(folder.resolve("said.jsonl"));

    assertThat(lines).hasSize(80);
    assertThat(lines.get(1))
        .matches(
            "\\{\"vehicle\":\"v0\",\"trip\":\"t0\",\"after_edges\":2,\"quantiles_s\":\\[([\\d.]+,){18}[\\d.]+]}");
    assertThat(result.at("/at_start/kept_90").asDouble()).isGreaterThan(0.7);
    assertThat(result.at("/baselines/0/name").asText()).isEqualTo("Edge means");
    assertThat(folder.resolve("said.jsonl.html")).content().contains("Live: trips.csv", "<svg");
  }

  @Test
  void backtestForecastsEachStopOfALiveTourFromWhatHadHappenedByThen() throws IOException {
    Files.write(folder.resolve("past.csv"), visits(0, 30, 300));
    String command =
        "backtest --network @net.csv --history @past.csv --live @trips.csv --visits @live.csv --out @said.jsonl";
    Files.write(folder.resolve("live.csv"), visits(30, 40, 300));
    JsonNode result = json(command);
    List<String> lines = Files.readAllLines(folder.resolve("said.jsonl"));

    assertThat(lines).as("four stops at the start, and two half way").hasSize(60);
    JsonNode last = new ObjectMapper().readTree(lines.get(3));
    assertThat(last.path("stop").asText()).isEqualTo("s4");
    assertThat(last.path("after_stops").asInt(-1)).isZero();
    assertThat(last.at("/quantiles_s/9").asDouble()).isCloseTo(4 * 21 + 3 * 300, within(30.0));
    assertThat(result.at("/tours/half_way/trips").asInt()).isEqualTo(20);
    assertThat(result.at("/tours/baselines/0/name").asText()).isEqualTo("Past times");
    assertThat(result.at("/tours/baselines/0/at_start/error_s").asDouble(-1)).isZero();
    assertThat(folder.resolve("said.jsonl.html")).content().contains("40 arrivals");

    Files.write(folder.resolve("live.csv"), visits(30, 40, 900));
    json(command);
    assertThat(Files.readAllLines(folder.resolve("said.jsonl")).subList(0, 4))
        .as("the first forecasts know nothing of the slower day")
        .isEqualTo(lines.subList(0, 4));
  }

  /** Tours along the street, five minutes apart, with legs of 21 s. */
  private static List<String> visits(int first, int end, long serviceS) {
    List<String> rows = new ArrayList<>(List.of("vehicle,trip,stop,node,arrived_at,left_at"));
    for (int tour = first; tour < end; tour++) {
      Instant left = START.plusSeconds(300L * tour);
      rows.add("van%d,t,depot,n0,,%s".formatted(tour, left));
      for (int stop = 1; stop <= 4; stop++) {
        Instant arrived = left.plusSeconds(21);
        left = arrived.plusSeconds(serviceS);
        rows.add("van%d,t,s%d,n%d,%s,%s".formatted(tour, stop, stop, arrived, left));
      }
    }
    return rows;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fit --network @net.csv --traversals @trips.csv --out @trips.csv | would overwrite",
        "fit --network @net.csv --out @absent/model.json | folder that does not exist",
        "fit --network @net.csv --out @. | is a folder",
        "backtest --network @net.csv --live @trips.csv --out @x --report @x | would overwrite",
        "backtest --network @net.csv --live @absent.csv --out @x | absent.csv"
      })
  void badFilesGetOneLineAndNothingIsWritten(String command, String message) {
    assertThat(run(command)).isEqualTo(2);
    assertThat(err.toString()).contains(message).hasLineCount(1);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("net.csv", "trips.csv");
  }

  @Test
  void aModelIsCarriedOverToAChangedNetwork() throws IOException {
    json("fit --network @net.csv --traversals @trips.csv --out @old.json");
    Files.writeString(
        folder.resolve("new.csv"),
        "edge,from,to,time_s\na,n0,m,2.5\nb,m,n1,7.5\ne1,n1,n3,20\ne3,n3,n4,10\ne4,x,y,10\n");
    assertThat(
            json("fit --network @new.csv --from-model @old.json --out @new.json")
                .path("edges_driven")
                .asInt())
        .isEqualTo(4);
    assertThat(err.toString()).contains("not found on the new network: 1", "'e4'");
    assertThat(json("path --model @new.json --edges b").path("mean_s").asDouble())
        .isCloseTo(15.75, within(1.0));
    assertThat(json("path --model @new.json --edges a,b,e1,e3").path("mean_s").asDouble())
        .isCloseTo(84, within(3.0));
  }

  private JsonNode json(String command) throws IOException {
    assertThat(run(command + " --json")).as(err::toString).isZero();
    return new ObjectMapper().readTree(out.toString());
  }

  /** A word that starts with @ is a file in the test's folder. */
  private int run(String command) {
    out.getBuffer().setLength(0);
    CommandLine line = Main.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
    return line.execute(
        Stream.of(command.split(" ", -1))
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
            .toArray(String[]::new));
  }
}

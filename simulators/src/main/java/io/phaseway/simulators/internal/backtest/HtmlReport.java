package io.phaseway.simulators.internal.backtest;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The scores as one self-contained page: for each question a table and its reliability diagrams.
 */
public final class HtmlReport {
  private static final int SIZE = 300;

  private HtmlReport() {}

  /** {@code subject} says what was tested, and is shown as text. */
  public static String of(String subject, Backtest.Scores scores) {
    return template()
        .replace(
            "{{sections}}",
            section(
                    "When will the vehicle be there?",
                    "Asked with two points and a time, as a dispatcher asks. The driver then chose the roads.",
                    "trips",
                    scores.planned())
                + section(
                    "How long will these roads take?",
                    "Asked with the route that was then driven, which nobody knows beforehand.",
                    "trips",
                    scores.alongRoute())
                + section(
                    "When will each stop be reached?",
                    "Asked with a tour's stops in their order, for every stop ahead.",
                    "arrivals",
                    scores.tours()))
        .replace("{{subject}}", subject.replace("&", "&amp;").replace("<", "&lt;"));
  }

  private static String section(String title, String asked, String unit, List<Backtest.Row> rows) {
    if (rows.isEmpty()) {
      return "";
    }
    boolean twice = rows.get(0).halfWay() != null;
    String heads = "<th>Error</th><th>90% kept</th><th>Gap</th>";
    StringBuilder html = new StringBuilder(format("<h2>%s</h2>\n<p>%s</p>\n", title, asked));
    html.append("<div class=\"scroll\"><table>\n<thead><tr><td></td>");
    html.append(
            format(
                "<th colspan=\"3\">At the start, %,d %s</th>", rows.get(0).atStart().trips(), unit))
        .append(twice ? "<th colspan=\"3\">Half way</th>" : "")
        .append("</tr>\n<tr><td></td>")
        .append(heads.repeat(twice ? 2 : 1))
        .append("</tr></thead>\n<tbody>\n");
    for (int k = 0; k < rows.size(); k++) {
      Backtest.Row row = rows.get(k);
      html.append(
          format(
              "<tr><th scope=\"row\"><svg class=\"key\" viewBox=\"0 0 30 10\" aria-hidden=\"true\"><path class=\"line f%d\" d=\"M0 5H30\"/></svg>%s</th>%s%s</tr>\n",
              k, row.name(), cells(row.atStart()), cells(row.halfWay())));
    }
    return html.append("</tbody></table></div>\n<div class=\"diagrams\">\n")
        .append(diagram("At the start", rows.stream().map(Backtest.Row::atStart).toList()))
        .append(
            twice
                ? diagram(
                    "Half way", rows.stream().map(row -> requireNonNull(row.halfWay())).toList())
                : "")
        .append("</div>")
        .toString();
  }

  private static String cells(@Nullable Score score) {
    if (score == null) {
      return "";
    }
    return format(
        "<td>%.1f s</td><td>%.1f%%</td><td>%.3f</td>",
        score.errorS(), 100 * score.kept90(), score.gap());
  }

  private static String diagram(String title, List<Score> scores) {
    StringBuilder svg = new StringBuilder();
    for (int percent = 0; percent <= 100; percent += 20) {
      int at = SIZE * percent / 100;
      svg.append(format("<path class=\"grid\" d=\"M%d 0V%d M0 %d H%d\"/>", at, SIZE, at, SIZE))
          .append(format("<text x=\"%d\" y=\"%d\">%d%%</text>", at, SIZE + 18, percent))
          .append(format("<text x=\"-20\" y=\"%d\">%d%%</text>\n", SIZE - at + 4, percent));
    }
    svg.append(format("<path class=\"ideal\" d=\"M0 %d L%d 0\"/>\n", SIZE, SIZE));
    for (int k = scores.size() - 1; k >= 0; k--) {
      List<Double> kept = scores.get(k).kept();
      String points =
          IntStream.range(0, kept.size())
              .mapToObj(q -> format("%.1f,%.1f", SIZE * Score.LEVELS[q], SIZE * (1 - kept.get(q))))
              .collect(Collectors.joining(" "));
      svg.append(format("<polyline class=\"line f%d\" points=\"%s\"/>\n", k, points));
    }
    return format(
        """
        <figure><figcaption>%1$s</figcaption>
        <svg viewBox="-60 -12 380 358" role="img" aria-label="%1$s: promised against observed">
        %2$s<text x="150" y="338">Promised</text>
        <text transform="translate(-46 150) rotate(-90)">Observed</text></svg></figure>
        """,
        title, svg);
  }

  private static String template() {
    try (InputStream in = requireNonNull(HtmlReport.class.getResourceAsStream("report.html"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the compile path.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}

package io.phaseway.advisor.internal.page;

import static java.util.Objects.requireNonNull;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.phaseway.advisor.internal.http.Problem;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.streams.internal.config.Setting;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** The page's files. Its policy lets it load nothing but these, and the tiles that were set. */
@Controller
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class Assets {
  private static final Pattern NAME = Pattern.compile("(?:[a-z]+/)?[a-z-]+\\.(js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private final Map<String, String> libraries =
      Map.of(
          "lib/leaflet.js", webjar("leaflet") + "/dist/leaflet.js",
          "lib/leaflet.css", webjar("leaflet") + "/dist/leaflet.css",
          "lib/chart.js", webjar("chart.js") + "/dist/chart.umd.min.js");
  private final String policy;

  Assets(Pipeline pipeline) {
    // Leaflet cancels a tile by pointing it at an empty data: image.
    String tiles =
        pipeline
            .settings()
            .find(Setting.TILES)
            .map(
                url ->
                    " data: "
                        + url.substring(0, url.indexOf('/', "https://".length()))
                            .replace("{s}", "*"))
            .orElse("");
    policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'"
            + tiles
            + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  }

  @Get
  HttpResponse<byte[]> page(HttpRequest<?> request) {
    return file(request, "index.html", "text/html")
        .header("Content-Security-Policy", policy)
        .header("Referrer-Policy", "strict-origin");
  }

  @Get("/assets/{+name}")
  HttpResponse<byte[]> asset(HttpRequest<?> request, String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      throw noSuchFile();
    }
    return file(
        request, libraries.getOrDefault(name, name), requireNonNull(TYPES.get(parts.group(1))));
  }

  /** Browsers ask again each time, so that an upgrade never leaves them with a mix of releases. */
  private static MutableHttpResponse<byte[]> file(
      HttpRequest<?> request, String resource, String type) {
    byte[] bytes = read(resource);
    CRC32 sum = new CRC32();
    sum.update(bytes);
    String tag = "W/\"" + Long.toHexString(sum.getValue()) + "\"";
    MutableHttpResponse<byte[]> response =
        tag.equals(request.getHeaders().get(HttpHeaders.IF_NONE_MATCH))
            ? HttpResponse.notModified()
            : HttpResponse.ok(bytes).contentType(type + "; charset=utf-8");
    return response.header(HttpHeaders.ETAG, tag).header(HttpHeaders.CACHE_CONTROL, "no-cache");
  }

  private static String webjar(String name) {
    Properties pom = new Properties();
    try {
      pom.load(
          new ByteArrayInputStream(
              read("/META-INF/maven/org.webjars.npm/" + name + "/pom.properties")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "/META-INF/resources/webjars/" + name + "/" + pom.getProperty("version");
  }

  private static byte[] read(String resource) {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw noSuchFile();
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Problem noSuchFile() {
    return Problem.notFound("the page has no such file");
  }
}

package io.phaseway.deploy.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** Tests that share a browser, and fail if the page logs an error. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class BrowserTests {
  /** What is to be closed after the last test. */
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  Browser browser;

  @BeforeAll
  void startBrowser() {
    browser = closedAtTheEnd(new Browser());
  }

  @AfterEach
  void thePageLoggedNoError() {
    assertThat(browser.errors()).isEmpty();
  }

  @AfterAll
  void closeAll() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  <T extends AutoCloseable> T closedAtTheEnd(T resource) {
    opened.push(resource);
    return resource;
  }
}

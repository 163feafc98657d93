package io.volstream.publisher.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** A headless Chromium from the PATH that can reach 127.0.0.1 and nothing else. */
final class Browser implements AutoCloseable {
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    final ChromeDriver driver;

    private Browser(ChromeDriver driver) {
        this.driver = driver;
    }

    /** Starts the browser, or skips the tests if there is none and volstream.tools.required is not set. */
    static Browser start() {
        Optional<File> chromium = find("chromium", "chromium-browser", "google-chrome");
        Optional<File> chromedriver = find("chromedriver");
        boolean present = chromium.isPresent() && chromedriver.isPresent();
        assumeTrue(present || Boolean.getBoolean("volstream.tools.required"), "no browser is installed");
        assertThat(present).as("chromium and chromedriver are on the PATH").isTrue();
        SELENIUM.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium.get())
                .addArguments(
                        "--headless",
                        "--window-size=1500,1200",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
        return new Browser(new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver.get())
                        .build(),
                options));
    }

    private static Optional<File> find(String... names) {
        return Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
    }

    /** Returns the text of whatever matches and is on show. */
    String text(String selector) {
        return (String) driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.innerText).join('|')",
                selector);
    }

    void awaitText(String selector, String... parts) {
        await().atMost(Duration.ofSeconds(30))
                .pollDelay(Duration.ZERO)
                .untilAsserted(() -> assertThat(text(selector)).as(selector).contains(parts));
    }

    void click(String selector) {
        driver.findElement(By.cssSelector(selector)).click();
    }

    /** Draws a finger across an element, between two shares of its width. */
    void touch(String selector, double from, double to) {
        List<?> box = (List<?>) driver.executeScript("""
                const node = document.querySelector(arguments[0]);
                node.scrollIntoView({ block: "center" });
                const { left, top, width, height } = node.getBoundingClientRect();
                return [left + arguments[1] * width, left + arguments[2] * width, top + height / 2];""", selector, from, to);
        finger("touchStart", List.of(Map.of("x", box.get(0), "y", box.get(2))));
        finger("touchMove", List.of(Map.of("x", box.get(1), "y", box.get(2))));
        finger("touchEnd", List.of());
    }

    private void finger(String type, List<?> points) {
        driver.executeCdpCommand("Input.dispatchTouchEvent", Map.of("type", type, "touchPoints", points));
    }

    String description(String panel) {
        return driver.findElement(By.cssSelector(panel + " .chart")).getDomAttribute("aria-label");
    }

    /** Returns how many pixels of a panel's first chart are in a strong colour, which grids and labels are not. */
    long colouredPixels(String panel) {
        return (Long) driver.executeScript("""
                const canvas = document.querySelector(arguments[0] + " canvas");
                const data = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
                let count = 0;
                for (let i = 0; i < data.length; i += 4) {
                  const rgb = data.subarray(i, i + 3);
                  if (data[i + 3] > 40 && Math.max(...rgb) - Math.min(...rgb) > 70) count++;
                }
                return count;""", panel);
    }

    /** Returns the console's errors since the last call, but for the answers that tests provoke. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.matches("(?s)http://127.0.0.1:.* - Failed to load resource.*")
                        && !message.contains("willReadFrequently"))
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}

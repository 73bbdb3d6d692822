package dev.subspan.view;

import static org.awaitility.Awaitility.await;

import dev.subspan.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.Sequence;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * Headless Chromium that can reach loopback and nothing else. With -Dscreenshots=DIR it saves what tests look at, and
 * -Dpatience=SECONDS shortens the wait for a failing test.
 */
public final class Browser implements AutoCloseable {

    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");
    private static final int HEIGHT = 800;
    private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));

    private final ChromeDriver driver;
    private int width;

    public Browser() {
        SELENIUM.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tools.require("chromium").toFile())
                .addArguments(
                        "--headless=new",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--hide-scrollbars",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(Tools.require("chromedriver").toFile())
                .withTimeout(Duration.ofMinutes(1))
                .build();
        driver = new ChromeDriver(service, options);
    }

    public static void eventually(ThrowingRunnable assertion) {
        waiting().untilAsserted(assertion);
    }

    /** Starts afresh: a wide, light window with an empty console. */
    public void open(String url) {
        driver.get("about:blank");
        consoleErrors();
        resize(1360);
        prefer("light");
        driver.get(url);
    }

    public void resize(int pixels) {
        width = pixels;
        resize(pixels, HEIGHT);
    }

    public void prefer(String colourScheme) {
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colourScheme))));
    }

    public WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** Drags across an element, between two shares of its width. */
    public void drag(String selector, double from, double to) {
        WebElement element = find(selector);
        int across = element.getRect().getWidth();
        new Actions(driver)
                .moveToElement(element, (int) ((from - 0.5) * across), 0)
                .clickAndHold()
                .moveByOffset((int) ((to - from) * across), 0)
                .release()
                .perform();
    }

    /** Waits until it is there to be clicked, as does {@link #type}. */
    public void click(String selector) {
        patiently(() -> {
            WebElement element = find(selector);
            driver.executeScript("arguments[0].scrollIntoView({ block: 'center' })", element);
            element.click();
        });
    }

    public void type(String selector, CharSequence... keys) {
        patiently(() -> find(selector).sendKeys(keys));
    }

    /** Sets a field whose keys depend on the locale, such as a date's. */
    public void fill(String selector, String value) {
        patiently(() -> driver.executeScript(
                "arguments[0].focus(); arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))",
                find(selector),
                value));
    }

    /** Touches the middle of an element with a finger, and lifts it. */
    public void tap(String selector) {
        WebElement element = find(selector);
        driver.executeScript("arguments[0].scrollIntoView({ block: 'center' })", element);
        PointerInput finger = new PointerInput(PointerInput.Kind.TOUCH, "finger");
        driver.perform(List.of(new Sequence(finger, 0)
                .addAction(finger.createPointerMove(Duration.ZERO, PointerInput.Origin.fromElement(element), 0, 0))
                .addAction(finger.createPointerDown(0))
                .addAction(finger.createPointerUp(0))));
    }

    public void liveIn(String zone) {
        driver.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", zone));
    }

    public void saveDownloadsIn(Path directory) {
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", directory.toString()));
    }

    public WebElement focused() {
        return driver.switchTo().activeElement();
    }

    /** The text of each visible match, read in one step since a live page redraws between steps. */
    public List<String> texts(String selector) {
        Object texts = driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
                        + ".map(e => e.matches('input') ? e.value : e.innerText ?? e.textContent)",
                selector);
        return ((List<?>) texts).stream().map(String::valueOf).toList();
    }

    public String text(String selector) {
        return String.join("\n", texts(selector));
    }

    public Object evaluate(String expression) {
        return driver.executeScript("return " + expression);
    }

    /** Warnings and errors since the last call, which include every request that failed or was blocked. */
    public List<String> consoleErrors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
                .map(LogEntry::getMessage)
                .toList();
    }

    public void screenshot(String name) {
        String directory = System.getProperty("screenshots");
        if (directory == null) {
            return;
        }
        resize(width, Math.max(560, ((Number) evaluate("document.body.scrollHeight")).intValue()));
        try {
            Path file = Files.createDirectories(Path.of(directory)).resolve(name + ".png");
            Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        resize(width, HEIGHT);
    }

    @Override
    public void close() {
        driver.quit();
    }

    private static void patiently(ThrowingRunnable action) {
        waiting().ignoreExceptionsInstanceOf(WebDriverException.class).untilAsserted(action);
    }

    private static ConditionFactory waiting() {
        return await().atMost(PATIENCE).pollDelay(Duration.ZERO).pollInSameThread();
    }

    private void resize(int across, int down) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", across, "height", down, "deviceScaleFactor", 1, "mobile", false));
    }
}

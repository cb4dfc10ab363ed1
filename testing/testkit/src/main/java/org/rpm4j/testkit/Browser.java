package org.rpm4j.testkit;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the search path. A test that makes one is skipped where there is none. */
public final class Browser implements AutoCloseable {
    public final ChromeDriver driver;

    public Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(TestData.program("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-proxy-server",
                        "--window-size=1360,900");
        // Chromium does not start as root with its sandbox on.
        if (System.getProperty("user.name").equals("root")) options.addArguments("--no-sandbox");
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(TestData.program("chromedriver").toFile())
                        .build(),
                options);
        driver.manage().timeouts().implicitlyWait(Duration.ofSeconds(10));
    }

    public WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    public List<String> texts(String selector) {
        return ((List<?>) requireNonNull(driver.executeScript(
                        "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)))
                .stream().map(String::valueOf).toList();
    }

    /** Waits until the elements that a selector finds have exactly these texts. */
    public void expect(String selector, String... texts) throws InterruptedException {
        for (int i = 0; i < 200 && !texts(selector).equals(List.of(texts)); i++) Thread.sleep(50);
        assertEquals(List.of(texts), texts(selector));
    }

    public void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    public List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().getName().equals("SEVERE"))
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}

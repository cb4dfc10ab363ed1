package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.rpm4j.testkit.TestRepo;

class ViewerTest {
    private static final String CHOSEN = "#chosen > span:first-child";
    private static final String EVIL = "</script><img src=x>";

    @TempDir
    Path folder;

    private String page(Object... question) throws IOException {
        return Files.writeString(
                        folder.resolve("page.html"),
                        Cli.run(List.of(question), "--repo", folder, "--format", "html")
                                .out())
                .toUri()
                .toString();
    }

    @Test
    void pageWorksByMouseKeyboardAndLinkAndKeepsNamesPlain() throws Exception {
        TestRepo.of(
                        "app; requires: libstdc++, perl(A::B)",
                        "libstdc++; requires: sh",
                        "sh; requires: libstdc++, gone",
                        EVIL + "; provides: perl(A::B)")
                .writeTo(folder);
        try (Browser browser = new Browser()) {
            String page = page("installdep", "app");
            browser.driver.get(page);
            browser.expect(
                    "#dependencies .card > *", EVIL + "-1-1.x86_64", "perl(A::B)", "libstdc++-1-1.x86_64", "libstdc++");
            browser.find("#dependencies .card:nth-child(2)").click();
            browser.expect("#dependents .card span", "app-1-1.x86_64", "sh-1-1.x86_64");
            browser.expect("#loop a", "libstdc++-1-1.x86_64", "sh-1-1.x86_64", "libstdc++-1-1.x86_64");
            browser.press(Keys.ARROW_RIGHT, Keys.ENTER);
            browser.expect("#why a", "app-1-1.x86_64", "libstdc++-1-1.x86_64", "sh-1-1.x86_64");
            browser.expect("#trouble p", "nothing provides gone");
            browser.press("/", "SCRIPT", Keys.ENTER);
            browser.expect(CHOSEN, EVIL + "-1-1.x86_64");
            browser.press(Keys.ESCAPE, Keys.ARROW_DOWN, Keys.ARROW_LEFT);
            assertThat(browser.find(".row").getDomAttribute("aria-expanded")).isEqualTo("false");
            browser.press(Keys.ENTER);
            browser.expect(CHOSEN, "app-1-1.x86_64");
            String light = browser.find("body").getCssValue("background-color");
            browser.find("#theme").click();
            assertThat(browser.find("body").getCssValue("background-color")).isNotEqualTo(light);
            browser.driver.get(page + "#sh");
            browser.expect(CHOSEN, "sh-1-1.x86_64");
            assertThat(browser.texts("img")).isEmpty();
            assertThat(browser.driver.executeScript("return performance.getEntriesByType('resource').length"))
                    .isEqualTo(0L);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void largeGraphPutsOnlyWhatIsSeenIntoThePage() throws Exception {
        TestRepo.generated(15_000).writeTo(folder);
        try (Browser browser = new Browser()) {
            browser.driver.get(page("list") + "#p0");
            browser.expect(CHOSEN, "p0-1-1.x86_64");
            assertThat(browser.texts("#summary").get(0)).startsWith("18,000 packages");
            assertThat(browser.texts("#dependents .card")).hasSize(100);
            assertThat((Long) browser.driver.executeScript("return document.querySelectorAll('*').length"))
                    .isLessThan(5000);
            assertThat(browser.errors()).isEmpty();
        }
    }
}

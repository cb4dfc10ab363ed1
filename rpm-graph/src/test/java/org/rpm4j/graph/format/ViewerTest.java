package org.rpm4j.graph.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.testkit.Browser;

class ViewerTest {
    private static final String CHOSEN = "#chosen > span:first-child";
    private static final String EVIL = "</script><img src=x>";

    @TempDir
    Path folder;

    private String page(Rendering<String> rendering) throws IOException {
        StringBuilder html = new StringBuilder();
        rendering.writeHtml(html);
        return Files.writeString(folder.resolve("page.html"), html).toUri().toString();
    }

    @Test
    void pageWorksByMouseKeyboardAndLinkAndKeepsNamesPlain() throws Exception {
        Map<String, List<String>> requires = Map.of(
                "app",
                List.of(EVIL, "libstdc++"),
                "libstdc++",
                List.of("sh"),
                "sh",
                List.of("libstdc++"),
                EVIL,
                List.of());
        Rendering<String> rendering = Rendering.of(PkgGraph.closureOf(List.of("app"), requires::get))
                .roots(List.of("app"))
                .edgeLabel(edge -> edge.to().equals(EVIL) ? "perl(A::B)" : edge.to())
                .problems(node -> node.equals("sh") ? List.of("nothing provides gone") : List.of(), List.of());
        try (Browser browser = new Browser()) {
            String page = page(rendering);
            browser.driver.get(page);
            browser.expect("#dependencies .card > *", EVIL, "perl(A::B)", "libstdc++", "libstdc++");
            browser.find("#dependencies .card:nth-child(2)").click();
            browser.expect("#dependents .card span", "app", "sh");
            browser.expect("#loop a", "libstdc++", "sh", "libstdc++");
            browser.press(Keys.ARROW_RIGHT, Keys.ENTER);
            browser.expect("#why a", "app", "libstdc++", "sh");
            browser.expect("#trouble p", "nothing provides gone");
            browser.press("/", "SCRIPT", Keys.ENTER);
            browser.expect(CHOSEN, EVIL);
            browser.press(Keys.ESCAPE, Keys.ARROW_DOWN, Keys.ARROW_LEFT);
            assertThat(browser.find(".row").getDomAttribute("aria-expanded")).isEqualTo("false");
            browser.press(Keys.ENTER);
            browser.expect(CHOSEN, "app");
            String light = browser.find("body").getCssValue("background-color");
            browser.find("#theme").click();
            assertThat(browser.find("body").getCssValue("background-color")).isNotEqualTo(light);
            browser.driver.get(page + "#sh");
            browser.expect(CHOSEN, "sh");
            assertThat(browser.texts("img")).isEmpty();
            assertThat(browser.driver.executeScript("return performance.getEntriesByType('resource').length"))
                    .isEqualTo(0L);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void largeGraphPutsOnlyWhatIsSeenIntoThePage() throws Exception {
        PkgGraph.Builder<String> graph = PkgGraph.builder();
        for (int i = 1; i < 18_000; i++) graph.addEdge("p" + i, "p" + i / 2).addEdge("p" + i, "p0");
        try (Browser browser = new Browser()) {
            browser.driver.get(page(Rendering.of(graph.build())) + "#p0");
            browser.expect(CHOSEN, "p0");
            assertThat(browser.texts("#summary").get(0)).startsWith("18,000 packages");
            assertThat(browser.texts("#dependents .card")).hasSize(100);
            browser.expect(".layer small", "Need it directly (17,999)", "Chosen");
            browser.expect(".chip.chosen", "p0");
            assertThat((Long) browser.driver.executeScript("return document.querySelectorAll('*').length"))
                    .isLessThan(5000);
            assertThat(browser.errors()).isEmpty();
        }
    }
}

package org.rpm4j.graph.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.graph.Strength;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

class RenderingTest {
    private static final List<String> AWKWARD = List.of(
            "libstdc++",
            "perl(A::B)",
            "a\"b",
            "$(shell touch x)",
            "</script>",
            "it's a #1; `b`",
            "back\\",
            "%n",
            "a&amp;b",
            "all",
            "-lx",
            ".PHONY",
            "é=*",
            "node");

    @TempDir
    Path folder;

    /** A ring of the awkward names. */
    private static PkgGraph<String> ring() {
        return PkgGraph.of(AWKWARD, name -> List.of(AWKWARD.get((AWKWARD.indexOf(name) + 1) % AWKWARD.size())));
    }

    private static DotGraph parse(String text) throws IOException {
        return DotGraph.read(new StringReader(text), "a.dot");
    }

    @Test
    void treeOpensEachNodeOnceAndMarksRepeatsAndLoops() throws IOException {
        StringBuilder out = new StringBuilder();
        Rendering.of(parse("digraph { app -> {lib sh}; lib -> {libc sh}; libc -> lib }")
                        .graph())
                .edgeLabel(edge -> edge.to().equals("libc") ? "libc.so\033" : "")
                .writeTree(out);
        assertThat(out).hasToString("""
                app
                ├─ lib
                │  ├─ sh (*)
                │  └─ libc  [libc.so\\u001b]
                │     └─ lib (loop)
                └─ sh
                """);
    }

    @Test
    void treeOfALongChainStaysLinear() throws IOException {
        StringBuilder out = new StringBuilder();
        Rendering.of(PkgGraph.of(IntStream.range(0, 50_000).boxed().toList(), node -> List.of(node + 1)))
                .writeTree(out);
        assertThat(out.length()).isLessThan(50_000 * 100);
    }

    @Test
    void makeRunsEveryNameAsPlainTextInOrderWithNoWarning() throws IOException {
        try (Writer out = Files.newBufferedWriter(folder.resolve("Makefile"))) {
            Rendering.of(ring()).writeMake(out);
        }
        Run run = Run.of("make", "-s", "-j4", "-C", folder);
        assertThat(run.err()).isEmpty();
        assertThat(run.lines()).isEqualTo(ring().order().nodes());
        assertThat(folder.resolve("x")).doesNotExist();
    }

    @Test
    void dotReadsBackWithStrengthsAndDetails() throws IOException {
        PkgGraph<String> graph = PkgGraph.<String>builder()
                .addAll(ring())
                .addEdge("two\nlines\033\\u0041", "all", Strength.WEAK)
                .addEdge("", "all", Strength.PREREQUISITE)
                .build();
        StringBuilder out = new StringBuilder();
        Rendering.of(graph)
                .title("a \"title\"")
                .details(name -> Map.of("my name", name))
                .writeDot(out);
        DotGraph read = parse(out.toString());
        assertThat(read.graph().edges()).isEqualTo(graph.edges());
        assertThat(graph.nodes())
                .allMatch(name -> read.attributes(name).get("my name").equals(name));
        assertThat(read.title()).contains("a \"title\"");
        assertThat(read.attributes("all", "-lx")).containsEntry("color", "#c62828");
    }

    @Test
    void graphvizDrawsEveryNameAndItsOutputReadsBack() throws IOException {
        Path file = folder.resolve("a.dot");
        try (Writer out = Files.newBufferedWriter(file)) {
            Rendering.of(ring()).writeDot(out);
        }
        Run svg = Run.of("dot", "-Tsvg", file);
        assertThat(svg.err()).isEmpty();
        assertThat(Pattern.compile(">([^<]*)</text>")
                        .matcher(svg.out())
                        .results()
                        .map(match -> match.group(1)
                                .replace("&lt;", "<")
                                .replace("&gt;", ">")
                                .replace("&quot;", "\"")
                                .replace("&#39;", "'")
                                .replace("&#45;", "-")
                                .replace("&amp;", "&")))
                .containsExactlyInAnyOrderElementsOf(AWKWARD);
        PkgGraph<String> laidOut = parse(Run.of("dot", "-Tdot", file).out()).graph();
        assertThat(laidOut.edgeCount()).isEqualTo(AWKWARD.size());
        assertThat(laidOut.nodes()).contains("a\"b", "back\\", "perl(A::B)");
    }

    @Test
    void outputOfRpmgraphIsRead() throws IOException {
        Run run = Run.of(
                "rpmgraph", TestData.rpm("system/app"), TestData.rpm("system/libc"), TestData.rpm("system/shell"));
        assertThat(parse(run.out()).graph().dependencies("app")).containsExactly("shell");
    }

    @Test
    void wholeLanguageIsRead() throws IOException {
        DotGraph read = parse("""
                # 1 "made by cpp"
                STRICT DiGraph { rankdir=LR /* a * note */ node [shape=box] edge [w=1]
                  subgraph s { node [shape=oval]; a:port:n -> -1.5 } -> "b" + "c" -> <<i>d</i>> [w=2; x=y][z]
                  "long \\
                line", e; // done
                }""");
        assertThat(read.graph().edges()).hasToString("[a -> -1.5, a -> bc, -1.5 -> bc, bc -> <i>d</i>]");
        assertThat(read.attributes("a", "bc")).isEqualTo(Map.of("w", "2", "x", "y", "z", "true"));
        assertThat(List.of(read.attributes("a"), read.attributes("long line")))
                .containsExactly(Map.of("shape", "oval"), Map.of("shape", "box"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "graph {}",
                "digraph { a -- b }",
                "digraph { a -> }",
                "digraph { a",
                "digraph { \"a }",
                "digraph {} x",
                "digraph { /* }",
                "digraph { a [b= }"
            })
    void malformedDotNamesTheFileAndTheLine(String text) {
        assertThatThrownBy(() -> parse("\n" + text))
                .isInstanceOf(DotFormatException.class)
                .hasMessageStartingWith("a.dot at line 2: ");
    }
}

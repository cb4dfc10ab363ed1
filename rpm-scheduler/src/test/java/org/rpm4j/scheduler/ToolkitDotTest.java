package org.rpm4j.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

class ToolkitDotTest {
    @Test
    void nodesAreWhatTheirLabelsSayAndKeepTheirRepository(@TempDir Path work) throws IOException {
        BuildGraph graph = BuildGraph.readDot(TestData.corpus("../azurelinux/graph.dot"));
        StringBuilder saved = new StringBuilder();
        graph.writeDot(saved);
        for (BuildGraph each :
                List.of(graph, BuildGraph.readDot(Files.writeString(work.resolve("saved.dot"), saved)))) {
            assertThat(each.nodes(NodeType.RUN))
                    .extracting(node -> node.constraint().orElseThrow().toString())
                    .containsExactly("A = 1", "B = 2", "C = 3-3", "C = 3-4");
            assertThat(each.nodes(NodeType.BUILD)).extracting(BuildNode::name).containsExactly("A", "B", "C");
            assertThat(each.nodes()).allMatch(node -> node.sourceRepository().equals(Optional.of("test_repo")));
        }
    }

    /** Each is the inside of a node in hex: whether it has a version, its state, its type, and seven strings. */
    @ParameterizedTest
    @CsvSource({
        "03020000 0304, truncated or damaged",
        "03020000 03040012, state 9 is unknown",
        "03020000 03040002 03040001, type -1 is unknown",
        "03020000 03040002 03040004 030c0000 030c0000 030c0000 030c0000 030c0000 030c0000 030c0000, no name"
    })
    void malformedNodeIsNamedWithItsLine(String hex, String cause, @TempDir Path work) throws IOException {
        byte[] inside = HexFormat.of().parseHex(hex.replace(" ", ""));
        ByteBuffer gob = ByteBuffer.allocate(inside.length + 4)
                .put(new byte[] {(byte) (inside.length + 3), 10, 0, (byte) inside.length})
                .put(inside);
        Path file = Files.writeString(
                work.resolve("graph.dot"),
                "digraph g {\nn [NodeInBase64=\"" + Base64.getEncoder().encodeToString(gob.array()) + "\"];\n}");
        assertThatThrownBy(() -> BuildGraph.readDot(file)).hasMessageContainingAll("graph.dot at line 2", cause);
    }

    @Test
    void writtenNodesAreByteForByteThoseOfTheToolkit() throws IOException {
        Path file = TestData.corpus("../azurelinux/graph.dot");
        StringBuilder written = new StringBuilder();
        BuildGraph.readDot(file).writeToolkitDot(written);
        // Two of the toolkit's nodes spell a condition in an equivalent way: with an explicit =, and as the second one.
        assertThat(encodedNodes(written.toString()))
                .hasSize(14)
                .filteredOn(encodedNodes(Files.readString(file))::contains)
                .hasSize(12);
    }

    private static List<String> encodedNodes(String dot) {
        return Pattern.compile("NodeInBase64=\"(.*)\"")
                .matcher(dot)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void writtenGraphIsReadBackAndAcceptedByGraphviz(@TempDir Path work) throws IOException {
        BuildGraph graph = Specs.graph("A; br: B >= 1, < 3 & pkgconfig(x); tests", "B; r: C", "C");
        graph.addGoal("all", List.of(), List.of(), 0);
        StringBuilder written = new StringBuilder();
        graph.writeToolkitDot(written);
        Path file = Files.writeString(work.resolve("graph.dot"), written);
        assertThat(Specs.edges(BuildGraph.readDot(file))).containsExactlyInAnyOrderElementsOf(Specs.edges(graph));
        assertThat(Run.of("dot", "-Tplain", file).status()).isZero();
    }
}

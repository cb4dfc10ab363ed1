package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.RpmFile;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

class InstallOrderTest {
    private static final int POST = 1 << 10;

    private static Resolution order(TestPackage... built) throws IOException {
        List<RpmPackage> packages = new ArrayList<>();
        for (TestPackage one : built) packages.add(RpmPackage.of(RpmFile.wrap(ByteBuffer.wrap(one.bytes()))));
        return InstallOrder.of(packages);
    }

    private static List<String> names(Resolution order) {
        return order.packages().stream().map(RpmPackage::name).toList();
    }

    @Test
    void loopKeepsItsPrerequisiteInEitherInputOrder() throws IOException {
        TestPackage libc = TestPackage.named("libc").dependency("requires", "/bin/sh", POST);
        TestPackage shell = TestPackage.named("shell").requires("libc").files(TestFile.regular("/bin/sh", ""));
        assertThat(names(order(libc, shell))).containsExactly("shell", "libc");
        assertThat(names(order(shell, libc))).containsExactly("shell", "libc");
    }

    @ParameterizedTest
    @CsvSource({"0,1", "5,0", "7,0", "11,1", "13,0", "28,0", "29,0"})
    void onlySomeQualifiersAffectTheOrder(int bit, int edges) throws IOException {
        assertThat(order(TestPackage.named("a").dependency("requires", "b", 1 << bit), TestPackage.named("b"))
                        .graph()
                        .edgeCount())
                .isEqualTo(edges);
        assertThat(order(TestPackage.named("a").dependency("requires", "b", (1 << bit) | POST), TestPackage.named("b"))
                        .graph()
                        .edgeCount())
                .isEqualTo(1);
    }

    @Test
    void richWeakAndHintedDependenciesOrder() throws IOException {
        Resolution order = order(
                TestPackage.named("a")
                        .requires("(b or c)", "(d if e)")
                        .dependency("order", "f", 0)
                        .dependency("supplements", "e", 0),
                TestPackage.named("b"),
                TestPackage.named("c"),
                TestPackage.named("d"),
                TestPackage.named("e"),
                TestPackage.named("f"));
        assertThat(names(order)).containsExactly("b", "c", "d", "f", "a", "e");
        assertThat(order.problems()).isEmpty();
    }

    @Test
    void unmetRequirementsAreListedAndSourcesProvideNothing() throws IOException {
        Resolution order = order(
                TestPackage.named("a")
                        .requires("b >= 2", "c", "(x if y)", "rpmlib(Z)")
                        .dependency("requires", "z", 1 << 19),
                TestPackage.named("b"),
                TestPackage.named("c").asSource().provides("c"));
        assertThat(order.problems())
                .extracting(problem -> problem.requirement().toString())
                .containsExactly("b >= 2", "c");
    }
}

package org.rpm4j.dependency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.TestData;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

class DependencyTest {
    @Test
    void rangesOverlapAsInRpm() throws IOException {
        List<String> lines = Files.readAllLines(TestData.file("answers/overlaps.txt"));
        assertThat(lines).hasSizeGreaterThan(600);
        for (String line : lines) {
            String[] parts = line.split("\\|", -1);
            Dependency a = Dependency.parse(parts[0]);
            Dependency b = Dependency.parse(parts[1]);
            assertThat(List.of(a.overlaps(b), b.overlaps(a))).as(line).containsOnly(Boolean.parseBoolean(parts[2]));
        }
    }

    @Test
    void unversionedProvideMeetsAnyRangeOfItsName() {
        assertThat(Dependency.named("a").overlaps(Dependency.parse("a > 9"))).isTrue();
        assertThat(Dependency.named("b").overlaps(Dependency.named("a"))).isFalse();
    }

    @Test
    void packageMatchesByNameAndRangeWhateverItsRelease() {
        Nevra nevra = Nevra.parse("a-1:3.0-2.noarch");
        assertThat(Stream.of("a", "a <= 1:3.0", "a < 1:3.0-3", "a > 9").map(Dependency::parse))
                .allMatch(range -> range.matches(nevra));
        assertThat(Stream.of("b", "a > 1:3.0", "a < 1:3.0-2", "a < 9").map(Dependency::parse))
                .noneMatch(range -> range.matches(nevra));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a",
                "perl(A::B) >= 1:2-3",
                "((a))",
                "(a  and b and (c or d))",
                "(a => 1 if b(x)(64bit) else c)",
                "(a unless b else c)",
                "((a or b) with c with d == 1)",
                "(a without b)"
            })
    void printsBackAsParsed(String text) {
        assertThat(Expression.parse(text)).hasToString(text);
    }

    @Test
    void treeIsTyped() {
        Expression.If tree = (Expression.If) Expression.parse("(a >= 2 if (b with c) else d)");
        assertThat(((Expression.Simple) tree.subject()).dependency())
                .isEqualTo(Dependency.of("a", Operator.GREATER_OR_EQUAL, Evr.ofVersion("2")));
        assertThat(tree.condition()).isInstanceOf(Expression.With.class);
        assertThat(tree.otherwise()).contains(Expression.parse("d"));
    }

    @ParameterizedTest
    @CsvSource({
        "(),1",
        "(a,2",
        "(a and),6",
        "(a and b or c),9",
        "(a if b if c),8",
        "(a or b else c),8",
        "(a without b without c),13",
        "(a >= ),6",
        "(a xor b),3",
        "((a and b) with c),1",
        "(a) b,4"
    })
    void malformedTextNamesThePosition(String text, int position) {
        assertThatThrownBy(() -> Expression.parse(text)).hasMessageContaining("position " + position + ":");
    }

    @ParameterizedTest
    @CsvSource({
        "(a unless b),REQUIRES",
        "((a if b) or c),REQUIRES",
        "(a if b),CONFLICTS",
        "((a unless b) and c),SUPPLEMENTS",
        "(a or b),PROVIDES"
    })
    void refusesWhatRpmbuildRefusesForAKind(String text, DependencyKind kind) {
        assertThat(Expression.parse(text)).hasToString(text);
        assertThatThrownBy(() -> Expression.parse(text, kind)).hasMessageContaining("position");
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> Expression.parse("(".repeat(1_000_000))).hasMessageContaining("64 deep");
    }
}

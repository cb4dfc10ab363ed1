package org.rpm4j.version;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.TestData;

class VersionTest {
    @Test
    void ordersAsRpmDoes() throws IOException {
        List<String> lines = Files.readAllLines(TestData.file("answers/versions.txt"));
        assertThat(lines).hasSizeGreaterThan(200);
        for (String line : lines) {
            String[] words = line.split(" ", -1);
            assertThat(RpmVersions.compare(words[0], words[1])).as(line).isEqualTo(Integer.parseInt(words[2]));
            assertThat(RpmVersions.compare(words[1], words[0])).as(line).isEqualTo(-Integer.parseInt(words[2]));
        }
    }

    @Test
    void epochOutranksVersionAndAMissingReleaseSortsLowest() {
        List<Evr> rising = Stream.of("1.0~rc1-9", "1.0", "1.0-0", "0:1.0-1", "1.0^git1-1", "9", "1:0.1")
                .map(Evr::parse)
                .toList();
        for (int i = 1; i < rising.size(); i++)
            assertThat(rising.get(i - 1).isOlderThan(rising.get(i)))
                    .as("%s", rising.get(i))
                    .isTrue();
    }

    @Test
    void releaseFollowsTheLastDash() {
        Evr evr = Evr.parse("3:1-2-4.el9");
        assertThat(evr.epoch()).hasValue(3);
        assertThat(evr.version()).isEqualTo("1-2");
        assertThat(evr.release()).contains("4.el9");
        assertThat(Evr.parse("0:1-1"))
                .isEqualTo(Evr.parse("1-1"))
                .hasSameHashCodeAs(Evr.parse("1-1"))
                .hasToString("0:1-1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1:", "-1", "1 2", "99999999999999999999:1"})
    void badVersionNamesThePosition(String text) {
        assertThatThrownBy(() -> Evr.parse(text))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("position");
    }

    @Test
    void nevraParsesNamesWithDashesAndFileNames() {
        Nevra nevra = Nevra.parse("perl-Foo-Bar-4:1.2-3.el9.x86_64.rpm");
        assertThat(nevra)
                .isEqualTo(Nevra.of("perl-Foo-Bar", Evr.of("1.2", "3.el9").withEpoch(4), "x86_64"));
        assertThat(nevra.fileName()).isEqualTo("perl-Foo-Bar-1.2-3.el9.x86_64.rpm");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a", "a-1.noarch", "a-1.0-2", "-1-2.noarch", "a--2.noarch", "a-1-2."})
    void badNevraNamesThePosition(String text) {
        assertThatThrownBy(() -> Nevra.parse(text)).hasMessageContaining("position");
    }
}

package org.rpm4j.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.apache.maven.artifact.versioning.ComparableVersion;
import org.junit.jupiter.api.Test;
import org.rpm4j.version.Evr;

class MavenVersionsTest {
    private static final List<String> QUALIFIERS = List.of(
            "",
            "",
            "-alpha#",
            "-alpha-#",
            "-a#",
            "-beta#",
            "-BETA-#",
            "-M#",
            "-milestone#",
            "-rc#",
            "-RC#",
            "-CR#",
            "-rc",
            "-sp#",
            "-jre",
            "-android",
            "-redhat-#",
            "-#",
            "-rc#-#",
            "-#.0.#",
            "-#.#",
            "-#.0",
            "-beta-#.0.#",
            "-beta-#.#",
            "-GA",
            ".Final",
            ".CR#",
            ".SP#");

    private static String version(Random random) {
        String qualifier = Pattern.compile("#")
                .matcher(QUALIFIERS.get(random.nextInt(QUALIFIERS.size())))
                .replaceAll(match -> "" + List.of(1, 2, 10).get(random.nextInt(3)));
        boolean isRelease = qualifier.matches("-GA|\\.Final");
        return "1." + random.nextInt(2) + "." + List.of(0, 1, 10).get(random.nextInt(3)) + qualifier
                + (!isRelease && random.nextInt(3) == 0 ? "-SNAPSHOT" : "");
    }

    @Test
    void laterMavenVersionIsALaterRpmVersion() {
        Random random = new Random(1);
        for (int i = 0; i < 100_000; i++) {
            String a = version(random);
            String b = version(random);
            if (new ComparableVersion(a).compareTo(new ComparableVersion(b)) > 0)
                assertThat(Evr.parse(MavenVersions.toRpm(a)).isNewerThan(Evr.parse(MavenVersions.toRpm(b))))
                        .as("%s > %s", a, b)
                        .isTrue();
        }
    }

    @Test
    void onlyMavenVersionsInADependencyAreConverted() {
        assertThat(MavenVersions.convertIn("(a = 1:2.0-RC1 or b >= 3-SNAPSHOT or c < 4.0-2)", "2.0-RC1"))
                .isEqualTo("(a = 1:2.0~rc1 or b >= 3~snapshot or c < 4.0-2)");
    }
}

package org.rpm4j.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.RpmFile;
import org.rpm4j.payload.Payload;
import org.rpm4j.testkit.HugePackage;
import org.rpm4j.testkit.Run;

class HugePackageTest {
    /** Runs in a JVM with a small heap. */
    public static void main(String[] args) throws IOException {
        try (RpmFile rpm = RpmFile.open(Path.of(args[0]));
                Payload payload = rpm.payload()) {
            System.out.print(RpmVerifier.digestsOnly().verify(rpm).status() + " "
                    + payload.openFile("/huge").orElseThrow().transferTo(OutputStream.nullOutputStream()));
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "slow", matches = "true", disabledReason = "needs -Dslow")
    void fiveGibibytesAreVerifiedAndStreamedIn64Megabytes(@TempDir Path directory) throws IOException {
        Path file = HugePackage.write(directory.resolve("huge.rpm"), 5L << 30);
        assertThat(Run.of(Map.of(), Run.java("-Xmx64m", HugePackageTest.class.getName(), file)))
                .isEqualTo(new Run(0, "INTACT " + (5L << 30), ""));
    }
}

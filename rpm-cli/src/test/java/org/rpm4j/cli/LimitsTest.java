package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rpm4j.testkit.Hostile;
import org.rpm4j.testkit.Run;

/** The command suite of the benchmarks times the same calls. */
class LimitsTest {
    @TempDir
    static Path folder;

    private static Hostile hostile;

    static List<Hostile.Call> calls() throws IOException {
        hostile = new Hostile(folder);
        return hostile.calls();
    }

    @AfterAll
    static void stop() {
        hostile.close();
    }

    @ParameterizedTest
    @MethodSource("calls")
    void inputPastALimitIsRefusedInASmallHeap(Hostile.Call call) throws IOException {
        List<Object> command = Run.java("-Xmx128m", "-XX:TieredStopAtLevel=1", Main.class.getName());
        command.addAll(call.arguments());
        Run run = Run.of(Map.of("no_proxy", "localhost"), command);
        assertThat(run.status()).isIn(1, 2);
        assertThat(run.out() + run.err())
                .contains(call.refusal())
                .doesNotContain("Exception", "out of memory", "\tat ");
        assertThat(folder.resolve("out/a")).doesNotExist();
    }
}

package org.rpm4j.scheduler.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.TestData;

class ProcessTreeTest {
    @RepeatedTest(10)
    void shellHearsOfTheEndBeforeItsChildrenDoAndMayCleanUp(@TempDir Path work) throws Exception {
        String script =
                "trap 'sleep 0.05 && echo >cleaned; exit' TERM; for i in 1 2 3 4 5 6 7 8; do sleep 30 & done; echo >ready; wait $!";
        ProcessBuilder agent =
                new ProcessBuilder(TestData.program("sh").toString(), "-c", script).directory(work.toFile());
        FutureTask<Integer> run = new FutureTask<>(() -> ProcessTree.run(agent));
        Thread worker = new Thread(run);
        worker.start();
        while (!Files.exists(work.resolve("ready")) && worker.isAlive()) Thread.sleep(5);
        worker.interrupt();
        worker.join();
        assertThatThrownBy(run::get).hasCauseInstanceOf(InterruptedException.class);
        assertThat(work.resolve("cleaned")).exists();
    }
}

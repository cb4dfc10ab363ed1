package org.rpm4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Jimfs;
import java.io.FilterInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestServer;

class RpmFileTest {
    private static final Path HELLO = TestData.rpm("plain/hello");
    private static final String NEVRA = "hello-2:1.0~rc1-3.noarch";

    private static void assertIsHello(RpmFile rpm) throws IOException {
        try (rpm) {
            assertThat(rpm.nevra()).hasToString(NEVRA);
            assertThat(rpm.sha256()).isEqualTo(Bytes.hex("SHA-256", Files.readAllBytes(HELLO)));
        }
        assertThat(rpm.changelog()).hasSize(2);
    }

    @Test
    void readsFromPathsBuffersAndOtherFileSystems() throws IOException {
        assertIsHello(RpmFile.open(HELLO));
        assertIsHello(RpmFile.open(HELLO.toUri()));
        assertIsHello(RpmFile.wrap(ByteBuffer.wrap(Bytes.join(new byte[3], Files.readAllBytes(HELLO)))
                .position(3)
                .order(ByteOrder.LITTLE_ENDIAN)));
        try (FileChannel channel = FileChannel.open(HELLO);
                FileSystem memory = Jimfs.newFileSystem()) {
            assertIsHello(RpmFile.wrap(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size())));
            assertIsHello(RpmFile.open(Files.copy(HELLO, memory.getPath("a.rpm"))));
        }
    }

    @Test
    void readsFromAZipFile(@TempDir Path directory) throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(directory.resolve("a.zip"), Map.of("create", "true"))) {
            assertIsHello(RpmFile.open(Files.copy(HELLO, zip.getPath("a.rpm"))));
        }
    }

    @Test
    void readsFromAStreamThatGivesAByteAtATime() throws IOException {
        assertIsHello(RpmFile.read(new FilterInputStream(Files.newInputStream(HELLO)) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return super.read(bytes, offset, Math.min(length, 1));
            }
        }));
    }

    @Test
    void readsFromAServerAndReportsItsErrorStatus() throws IOException {
        try (TestServer server = new TestServer(TestServer.files(HELLO.getParent()))) {
            assertIsHello(RpmFile.open(server.uri("hello.rpm")));
            assertThatThrownBy(() -> RpmFile.open(server.uri("none.rpm")))
                    .hasMessageEndingWith("/none.rpm: the server answered HTTP 404");
        }
    }

    @Test
    void stalledServerTimesOut() throws IOException {
        try (TestServer server = new TestServer(exchange -> TestServer.stall())) {
            Limits limits = Limits.defaults().withStallTimeout(Duration.ofMillis(100));
            assertThatThrownBy(() -> RpmFile.open(server.uri("a.rpm"), TagSelector.ALL, limits))
                    .isInstanceOf(IOException.class)
                    .hasMessageContaining("silent for 100 ms");
        }
    }

    @Test
    void selectorGivesTheSameValuesAndRefusesOtherTags() throws IOException {
        try (RpmFile all = RpmFile.open(HELLO)) {
            for (Tag<?> tag : Tag.values()) {
                try (RpmFile one = RpmFile.open(HELLO, TagSelector.of(tag))) {
                    assertThat(one.header().get(tag))
                            .as(tag.name())
                            .isEqualTo(all.header().get(tag));
                }
            }
        }
        try (RpmFile rpm = RpmFile.open(HELLO, TagSelector.matching(tag -> tag == Tag.LICENSE.number()))) {
            assertThat(rpm.nevra()).hasToString(NEVRA);
            assertThat(rpm.license()).contains("Apache-2.0");
            assertThatThrownBy(rpm::packager)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("PACKAGER");
        }
    }

    @Test
    void selectorDoesNotReadTheFileList(@TempDir Path directory) throws IOException {
        TestFile[] files = IntStream.range(0, 5000)
                .mapToObj(i -> TestFile.regular("/f" + i, ""))
                .toArray(TestFile[]::new);
        Path file = TestPackage.named("big").files(files).writeTo(directory);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        RpmFile.open(file, TagSelector.NEVRA).close();
        long before = threads.getCurrentThreadAllocatedBytes();
        RpmFile.open(file, TagSelector.NEVRA).close();
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(Files.size(file) / 50);
    }

    @Test
    void scanGivesAResultOrAnErrorForEachFile(@TempDir Path directory) throws IOException {
        Files.copy(HELLO, Files.createDirectory(directory.resolve("sub")).resolve("b.rpm"));
        Files.writeString(directory.resolve("a.rpm"), "junk");
        Files.writeString(directory.resolve("notes.txt"), "junk");
        List<ScanResult<RpmMetadata>> results = RpmFolder.scan(directory);
        assertThat(results).hasSize(2);
        assertThat(results.get(0).error().orElseThrow()).hasMessageContaining("a.rpm");
        assertThat(results.get(1).orThrow().license()).contains("Apache-2.0");
    }
}

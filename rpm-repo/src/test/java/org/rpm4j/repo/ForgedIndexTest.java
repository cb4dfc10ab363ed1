package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.internal.index.IndexWriter;
import org.rpm4j.repo.internal.index.StoredIndex;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.testkit.Bytes;

/** A catalog may be untrusted, so an index with a valid CRC but corrupt content must not crash a reader. */
class ForgedIndexTest {
    @Test
    void anyChangeGivesAResultOrAFormatError() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        IndexWriter writer = new IndexWriter("key", out);
        PackageDraft draft = new PackageDraft();
        draft.name = draft.version = "a";
        draft.files.add("/bin/a");
        for (DependencyKind kind : DependencyKind.values()) draft.list(kind).add(Dependency.parse("/bin/a > 1"));
        writer.add(new PackageData(draft), "", "a.rpm", true);
        assertThat(writer.finish()).isTrue();
        byte[] sound = out.toByteArray();
        Set<String> outcomes = new TreeSet<>();
        for (int at = 12; at < sound.length; at++) {
            for (int mask : new int[] {1, 0x40, 0x80}) outcomes.add(outcome(Bytes.flipped(sound, at, mask)));
        }
        assertThat(outcomes).containsExactly("format error", "not used", "read");
    }

    private static String outcome(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length - 4);
        Optional<StoredIndex> index = StoredIndex.open(
                ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue()), "key", "file", draft -> {});
        if (index.isEmpty()) return "not used";
        try {
            index.get().packages().forEach(PackageData::files);
            index.get().forEachUnusual(draft -> {});
            for (String name : List.of("a", "/bin/a")) {
                index.get()
                        .forEachProvide(
                                name, (provide, owner) -> assertThat(owner).isZero());
                index.get().forEachObsoleter(name, owner -> assertThat(owner).isZero());
                index.get()
                        .forEachOwner(
                                Set.of(name), (path, owner) -> assertThat(owner).isZero());
            }
            return "read";
        } catch (UncheckedIOException e) {
            assertThat(e.getCause()).isInstanceOf(RpmFormatException.class).hasMessageStartingWith("file");
            return "format error";
        }
    }
}

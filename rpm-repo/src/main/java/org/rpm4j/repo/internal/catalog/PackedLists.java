package org.rpm4j.repo.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.PackageInterner;
import org.rpm4j.version.Evr;

/**
 * Serializes the dependencies and primary paths of a package into one BLOB, which loads several times as fast as a row
 * for each.
 *
 * <p>The BLOB has nine lists, each a 32-bit count followed by its items. The first eight are the dependencies in the
 * order of {@link PackageDraft#KINDS}, each as a name, 32 bits of flags and a version. The last has the paths. A string
 * is a 32-bit length followed by UTF-8.
 */
final class PackedLists {
    private PackedLists() {}

    static String version(Dependency dependency) {
        return dependency.evr().map(Evr::toString).orElse("");
    }

    static byte[] pack(PackageData pkg) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        for (DependencyKind kind : PackageDraft.KINDS) {
            out.writeInt(pkg.dependencies(kind).size());
            for (Dependency dependency : pkg.dependencies(kind)) {
                write(dependency.name(), out);
                out.writeInt(dependency.flags());
                write(version(dependency), out);
            }
        }
        out.writeInt(pkg.files().size());
        for (String path : pkg.files()) write(path, out);
        return bytes.toByteArray();
    }

    private static void write(String text, DataOutputStream out) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    /**
     * Reads a BLOB into a draft. Throws {@link IndexOutOfBoundsException} or {@link BufferUnderflowException} if it is
     * corrupt.
     */
    static void unpack(byte[] bytes, PackageDraft draft, PackageInterner interner) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        for (DependencyKind kind : PackageDraft.KINDS) {
            for (int count = in.getInt(); count > 0; count--) {
                Dependency dependency = Dependency.of(read(bytes, in), in.getInt(), interner.share(read(bytes, in)));
                draft.list(kind).add(interner.share(kind, dependency));
            }
        }
        for (int count = in.getInt(); count > 0; count--) draft.files.add(read(bytes, in));
    }

    private static String read(byte[] bytes, ByteBuffer in) {
        int length = in.getInt();
        String text = length == 0 ? "" : new String(bytes, in.position(), length, UTF_8);
        in.position(in.position() + length);
        return text;
    }
}

package org.rpm4j.fuzz;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rpm4j.image.Image;
import org.rpm4j.input.Limits;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.installed.internal.database.InstallReasons;
import org.rpm4j.installed.internal.files.DirectoryFiles;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.NfpmManifest;

/** Uses bytes as a database, an image or an nfpm.yaml. */
final class SystemTargets {
    private SystemTargets() {}

    static boolean system(byte[] input, Path scratch) throws IOException {
        try (InstalledSystem system = InstalledSystem.open(Files.write(scratch.resolve("system"), input))) {
            system.writeSbom(OutputStream.nullOutputStream());
            return system.damaged().isEmpty();
        }
    }

    static boolean manifest(byte[] input, Path scratch) throws IOException {
        try {
            return NfpmManifest.read(Files.write(scratch.resolve("nfpm.yaml"), input), scratch, Map.of())
                    .keyId()
                    .isEmpty();
        } catch (FileSystemException namesAMissingFile) {
            return false;
        }
    }

    static List<byte[]> databases() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String name : List.of("hash", "btree", "ndb", "sqlite", "manifest"))
            seeds.add(Files.readAllBytes(TestData.file("databases/" + name)));
        return seeds;
    }

    static boolean installReasons(byte[] input, Path scratch) throws IOException {
        Files.write(scratch.resolve("state"), input);
        try (DirectoryFiles files = new DirectoryFiles(scratch, Limits.defaults())) {
            return !InstallReasons.fromState(files.find("/state").orElseThrow(), files.find("/state"))
                    .isEmpty();
        }
    }

    /** Gives the input to the readers of sysusers and p11-kit files. */
    static boolean imageFiles(byte[] input, Path scratch) throws IOException {
        Path file = Files.write(scratch.resolve("added"), input);
        return Image.builder()
                .addFile("/usr/lib/sysusers.d/a.conf", file)
                .addFile("/etc/pki/ca-trust/source/a.p11-kit", file)
                .writeRootfsTo(scratch.resolve("root.tar"))
                .warnings()
                .stream()
                .noneMatch(warning -> warning.contains("sysusers line"));
    }
}

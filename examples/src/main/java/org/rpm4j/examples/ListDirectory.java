package org.rpm4j.examples;

import java.io.IOException;
import java.nio.file.Path;
import org.rpm4j.RpmFolder;
import org.rpm4j.ScanResult;
import org.rpm4j.metadata.RpmMetadata;

/** Lists the name, version and licence of every package in a directory. Argument: the directory. */
public final class ListDirectory {
    private ListDirectory() {}

    public static void main(String[] args) throws IOException {
        for (ScanResult<RpmMetadata> result : RpmFolder.scan(Path.of(args[0]))) {
            result.value().ifPresent(ListDirectory::print);
            result.error().ifPresent(error -> System.err.println(error.getMessage()));
        }
    }

    private static void print(RpmMetadata rpm) {
        System.out.println(rpm.name() + " " + rpm.evr() + " " + rpm.license().orElse("(no licence)"));
    }
}

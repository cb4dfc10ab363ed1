package org.rpm4j.examples;

import java.io.IOException;
import java.nio.file.Path;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.repo.Advisories;

/** Lists the advisories that apply to an image: {@code AuditImage IMAGE UPDATEINFO}. */
public final class AuditImage {
    private AuditImage() {}

    public static void main(String[] args) throws IOException {
        // For a repository, write Advisories.of(List.of(Repository.open(...))).
        Advisories advisories = Advisories.read(Path.of(args[1]));
        try (InstalledSystem image = InstalledSystem.open(Path.of(args[0]))) {
            advisories.applyingTo(image.packages()).forEach(System.out::println);
            image.damaged().forEach(error -> System.out.println("not checked: " + error.getMessage()));
        }
    }
}

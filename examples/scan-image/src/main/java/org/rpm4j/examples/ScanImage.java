package org.rpm4j.examples;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rpm4j.installed.InstalledPackage;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.repo.Advisories;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.repo.Transaction;

/** Scans an image. The arguments are the image, the SBOM file to write, and a repository with advisories. */
public final class ScanImage {
    private ScanImage() {}

    public static void main(String[] args) throws IOException {
        List<Repository> repositories = List.of(Repository.open(Path.of(args[2])));
        try (InstalledSystem image = InstalledSystem.open(Path.of(args[0]))) {
            List<InstalledPackage> packages = image.packages();
            // A damaged record is a package that the scan would miss.
            if (!image.damaged().isEmpty()) throw image.damaged().get(0);
            image.warnings().forEach(System.err::println);
            packages.forEach(rpm -> System.out.println("installed: " + rpm.nevra()));

            try (OutputStream out = Files.newOutputStream(Path.of(args[1]))) {
                image.writeSbom(out);
            }

            TargetSystem target = image.asTarget();
            Advisories advisories = Advisories.of(repositories).withTarget(target);
            advisories.warningsFor(packages).forEach(System.err::println);
            for (Advisories.Match match : advisories.applyingTo(packages))
                System.out.println("affected: " + match.installed() + " by " + match.advisory() + " "
                        + match.advisory().cves());

            Transaction fix =
                    Resolver.builder(repositories).target(target).build().upgradeSecurity();
            fix.actions().forEach(action -> System.out.println("fix: " + action));
            fix.skipped().forEach((pkg, reason) -> System.out.println("cannot take " + pkg + ": " + reason));
            fix.problems().forEach(problem -> System.out.println("cannot fix: " + problem));
        }
    }
}

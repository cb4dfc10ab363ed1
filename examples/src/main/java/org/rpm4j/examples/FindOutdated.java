package org.rpm4j.examples;

import java.io.IOException;
import java.nio.file.Path;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.version.Evr;

/**
 * Finds the packages that are older than a fixed version. Arguments: a directory or repository, a package name, and the
 * fixed version.
 */
public final class FindOutdated {
    private FindOutdated() {}

    public static void main(String[] args) throws IOException {
        Evr fixed = Evr.parse(args[2]);
        for (RpmPackage found : Repository.open(Path.of(args[0])).packages()) {
            if (found.name().equals(args[1]) && found.evr().isOlderThan(fixed)) {
                System.out.println(found + " is older than " + fixed);
            }
        }
    }
}

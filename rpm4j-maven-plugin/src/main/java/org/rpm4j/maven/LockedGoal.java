package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Downloads;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;

/** The base class of the goals that download the packages of a lock file. */
abstract class LockedGoal extends Goal {
    /** The rpm4j lock file that lists the packages to download, with their URLs and checksums. */
    @Parameter(property = "rpm4j.lock", defaultValue = "${project.basedir}/rpms.lock")
    File lock = new File("");

    /**
     * A dnf {@code .repo} file whose credentials, TLS certificates and proxy settings are used for the downloads. If
     * one of its repositories enables {@code gpgcheck}, that repository's keys replace those listed in the lock file.
     */
    @Parameter
    @Nullable
    File repoFile;

    /**
     * OpenPGP public key files, or directories of them. If any are given, every downloaded package must be signed by
     * one of these keys.
     */
    @Parameter
    List<File> keys = List.of();

    /**
     * The architecture whose packages to take, if the lock file has several sets.
     *
     * @since 1.2
     */
    @Parameter
    @Nullable
    String lockArch;

    Downloads downloads() throws IOException {
        Downloads downloads = Downloads.ofLock(lock.toPath());
        if (lockArch != null) downloads.onlyArch(lockArch);
        if (repoFile != null) downloads.credentialsOf(DnfConfig.read(repoFile.toPath()));
        if (keys.stream().anyMatch(Objects::isNull)) throw new IllegalArgumentException("one of the <keys> is empty");
        if (!keys.isEmpty())
            downloads.requireSignature(
                    RpmVerifier.of(Keyring.load(keys.stream().map(File::toPath).toList()))::require);
        return downloads;
    }
}

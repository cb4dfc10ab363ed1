package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import java.util.List;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Downloads;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;

/**
 * Downloads the RPM packages listed in a lock file and verifies their checksums.
 *
 * @since 1.1
 */
@Mojo(name = "download", defaultPhase = LifecyclePhase.GENERATE_RESOURCES, threadSafe = true)
public final class DownloadMojo extends Goal {
    /** The rpm4j lock file that lists the packages to download, with their URLs and checksums. */
    @Parameter(property = "rpm4j.lock", defaultValue = "${project.basedir}/rpms.lock")
    File lock = new File("");

    /** The directory in which the downloaded packages are saved. */
    @Parameter(defaultValue = "${project.build.directory}/rpms")
    File downloadDirectory = new File("");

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
     * Whether to delete every RPM file in the download directory that the lock file does not list, including files that
     * this goal did not download. The default is false.
     */
    @Parameter
    boolean prune;

    /** Creates the goal. Maven calls this constructor and then injects the parameters. */
    public DownloadMojo() {}

    @Override
    void run() throws IOException {
        Downloads downloads = Downloads.ofLock(lock.toPath());
        if (repoFile != null) downloads.credentialsOf(DnfConfig.read(repoFile.toPath()));
        if (!keys.isEmpty())
            downloads.requireSignature(
                    RpmVerifier.of(Keyring.load(keys.stream().map(File::toPath).toList()))::require);
        if (prune) downloads.prune();
        getLog().info(downloadDirectory + ": "
                + downloads.saveTo(downloadDirectory.toPath()).size() + " packages");
        downloads.warnings().forEach(getLog()::warn);
    }
}

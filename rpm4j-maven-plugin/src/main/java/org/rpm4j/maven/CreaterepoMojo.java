package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.Repodata;

/**
 * Generates dnf and yum repository metadata ({@code repodata}) for a directory of RPM packages. The build fails if a
 * package cannot be read.
 *
 * @since 1.1
 */
@Mojo(name = "createrepo", defaultPhase = LifecyclePhase.PACKAGE, threadSafe = true)
public final class CreaterepoMojo extends Goal {
    /** The directory that contains the RPM packages. The metadata is written to its {@code repodata} subdirectory. */
    @Parameter(property = "rpm4j.directory", defaultValue = "${project.build.directory}/rpm")
    File directory = new File("");

    /**
     * Whether to reuse the existing repository metadata for unchanged packages, and read only new or changed ones. The
     * default is false.
     */
    @Parameter
    boolean update;

    /**
     * The OpenPGP secret key file with which to sign {@code repomd.xml}. If the key has a passphrase, set the
     * environment variable {@code RPM4J_KEY_PASSPHRASE}. By default the metadata is not signed.
     */
    @Parameter(property = "rpm4j.signKey")
    @Nullable
    File signKey;

    /** Creates the goal. Maven calls this constructor and then injects the parameters. */
    public CreaterepoMojo() {}

    @Override
    void run() throws IOException {
        Repodata repodata = Repodata.of(directory.toPath());
        if (update) repodata.update();
        if (signKey != null) repodata.signWith(key(signKey)::signDetached);
        Repodata.Result result = repodata.write();
        result.errors().forEach(error -> getLog().error(Failures.describe(error)));
        if (!result.errors().isEmpty()) throw new IOException(directory + ": " + result);
        getLog().info(directory + ": " + result);
    }
}

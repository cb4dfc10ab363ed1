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
public final class CreaterepoMojo extends SigningGoal {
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
     * A comps.xml with the repository's package groups.
     *
     * @since 1.2
     */
    @Parameter
    @Nullable
    File groups;

    /**
     * A modules.yaml with the repository's modules. The default is the module files in the directory.
     *
     * @since 1.2
     */
    @Parameter
    @Nullable
    File modules;

    /**
     * An updateinfo.xml with the repository's advisories.
     *
     * @since 1.2
     */
    @Parameter
    @Nullable
    File advisories;

    /** Creates the goal. Maven calls this constructor and then injects the parameters. */
    public CreaterepoMojo() {}

    @Override
    void run() throws IOException {
        Repodata repodata = Repodata.of(directory.toPath());
        if (update) repodata.update();
        if (groups != null) repodata.groups(groups.toPath());
        if (modules != null) repodata.modules(modules.toPath());
        if (advisories != null) repodata.advisories(advisories.toPath());
        key().ifPresent(key -> repodata.signWith(key::signDetached));
        Repodata.Result result = repodata.write();
        result.warnings().forEach(getLog()::warn);
        result.errors().forEach(error -> getLog().error(Failures.describe(error)));
        if (!result.errors().isEmpty()) throw new IOException(directory + ": " + result);
        getLog().info(directory + ": " + result);
    }
}

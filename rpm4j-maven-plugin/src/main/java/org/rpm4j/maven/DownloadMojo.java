package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.rpm4j.repo.Downloads;

/**
 * Downloads the RPM packages listed in a lock file and verifies their checksums.
 *
 * @since 1.1
 */
@Mojo(name = "download", defaultPhase = LifecyclePhase.GENERATE_RESOURCES, threadSafe = true)
public final class DownloadMojo extends LockedGoal {

    /** The directory in which the downloaded packages are saved. */
    @Parameter(defaultValue = "${project.build.directory}/rpms")
    File downloadDirectory = new File("");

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
        Downloads downloads = downloads();
        if (prune) downloads.prune();
        getLog().info(downloadDirectory + ": "
                + downloads.saveTo(downloadDirectory.toPath()).size() + " packages");
        downloads.warnings().forEach(getLog()::warn);
    }
}

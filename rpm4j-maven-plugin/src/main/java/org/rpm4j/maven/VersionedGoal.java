package org.rpm4j.maven;

import javax.inject.Inject;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** The base class of the goals that work out the package's version and release. */
abstract class VersionedGoal extends SigningGoal {
    /**
     * The version of the RPM package. The project's version is converted so that rpm sorts it as Maven does: 1.0-RC1
     * becomes 1.0~rc1. In any other value, each dash becomes a tilde.
     */
    @Parameter(defaultValue = "${project.version}")
    String version = "";

    /** The release of the RPM package, such as {@code 1.el9}. It must not contain a dash. The default is {@code 1}. */
    @Parameter
    String release = "1";

    /**
     * Whether the release of a snapshot ends with the time at which the build started, so that each build upgrades the
     * last. The default is true.
     *
     * @since 1.2
     */
    @Parameter(property = "rpm4j.snapshotTimestamp")
    boolean snapshotTimestamp = true;

    @Inject
    MavenProject project;

    String rpmVersion() {
        return version.equals(project.getVersion()) ? MavenVersions.toRpm(version) : version.replace('-', '~');
    }

    String rpmRelease() {
        return snapshotTimestamp && project.getArtifact().isSnapshot()
                ? MavenVersions.snapshotRelease(release, session.getStartTime().toInstant())
                : release;
    }

    void setProperties() {
        project.getProperties().setProperty("rpm4j.version", rpmVersion());
        project.getProperties().setProperty("rpm4j.release", rpmRelease());
    }

    /** Fills in the two properties, which Maven leaves unresolved unless an earlier goal has set them. */
    String expand(String text) {
        return text.replace("${rpm4j.version}", rpmVersion()).replace("${rpm4j.release}", rpmRelease());
    }
}

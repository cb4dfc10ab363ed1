package org.rpm4j.maven;

import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/**
 * Sets the properties {@code rpm4j.version} and {@code rpm4j.release}, for plugins that run before the package is
 * built.
 *
 * @since 1.2
 */
@Mojo(name = "version", defaultPhase = LifecyclePhase.INITIALIZE, threadSafe = true)
public final class VersionMojo extends VersionedGoal {
    /** Creates the goal. Maven calls this constructor and then injects the parameters. */
    public VersionMojo() {}

    @Override
    void run() {
        setProperties();
    }
}

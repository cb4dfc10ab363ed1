package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugins.annotations.Parameter;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.write.SigningKey;

/**
 * The base class of the goals. It provides the {@code skip} parameter, and reports failures with a one-line message.
 */
abstract class Goal extends AbstractMojo {
    /** Whether to skip this goal. The default is false. */
    @Parameter(property = "rpm4j.skip")
    boolean skip;

    abstract void run() throws IOException;

    @Override
    public final void execute() throws MojoExecutionException {
        try {
            if (!skip) run();
        } catch (IOException e) {
            throw new MojoExecutionException(Failures.describe(e), e);
        } catch (IllegalArgumentException e) {
            throw new MojoExecutionException(Failures.reason(e), e);
        }
    }

    /**
     * Loads a signing key. The passphrase comes from the environment, because Maven prints parameter values under
     * {@code -X}.
     */
    static SigningKey key(File file) throws IOException {
        return SigningKey.load(
                file.toPath(),
                System.getenv().getOrDefault("RPM4J_KEY_PASSPHRASE", "").toCharArray());
    }
}

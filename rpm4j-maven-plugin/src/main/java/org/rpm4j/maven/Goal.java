package org.rpm4j.maven;

import java.io.IOException;
import java.io.UncheckedIOException;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugins.annotations.Parameter;
import org.rpm4j.internal.io.Failures;

/**
 * The base class of the goals. It provides the {@code skip} parameter, and reports failures with a one-line message.
 */
abstract class Goal extends AbstractMojo {
    /** Whether to skip this goal. The default is false. */
    @Parameter(property = "rpm4j.skip")
    boolean skip;

    @Inject
    MojoExecution execution;

    @Inject
    MavenSession session;

    abstract void run() throws IOException;

    @Override
    public final void execute() throws MojoExecutionException {
        try {
            if (skip) return;
            UnknownParameters.refuse(execution);
            UnsetProperties.find(session, execution).forEach(getLog()::warn);
            run();
        } catch (IOException e) {
            throw new MojoExecutionException(asParameters(Failures.describe(e)), e);
        } catch (UncheckedIOException e) {
            throw new MojoExecutionException(Failures.describe(Failures.unwrap(e)), e);
        } catch (IllegalArgumentException e) {
            throw new MojoExecutionException(asParameters(Failures.reason(e)), e);
        }
    }

    /** Replaces a Java method that a message gives as the remedy with the parameter for it. */
    private static String asParameters(String message) {
        return message.replace("ImageBuilder.addUser", "<users>").replaceAll("ImageBuilder\\.(\\w+)", "<$1>");
    }
}

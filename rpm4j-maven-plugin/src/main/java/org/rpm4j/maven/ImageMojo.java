package org.rpm4j.maven;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;
import org.rpm4j.image.Image;
import org.rpm4j.image.ImageBuilder;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.RpmPackage;

/**
 * Builds a container image from the packages of a lock file, without Docker or rpm. No scriptlet is run.
 *
 * @since 1.2
 */
@Mojo(name = "image", defaultPhase = LifecyclePhase.PACKAGE, threadSafe = true)
public final class ImageMojo extends LockedGoal {
    /**
     * The tar file to write. It is both an OCI layout and an archive for {@code docker load}, and Jib takes it as a
     * {@code tar://} base.
     */
    @Parameter(defaultValue = "${project.build.directory}/image.tar")
    File imageFile = new File("");

    /** The names of the image, each as {@code NAME:TAG}. */
    @Parameter
    List<String> tags = List.of();

    /** An image file to build on. */
    @Parameter
    @Nullable
    File base;

    /** Whether to accept a base with a Berkeley DB or NDB database, and replace that with SQLite. */
    @Parameter
    boolean replaceDatabase;

    /** Whether a requirement that no package of the image provides is only a warning. */
    @Parameter
    boolean allowUnmetDependencies;

    /**
     * Whether to install the RPM files that this project, and the modules of this build that it depends on, have built,
     * besides those of the lock file.
     */
    @Parameter
    boolean projectPackages;

    /** The program that a container runs and its first arguments, one per element. */
    @Parameter
    List<String> entrypoint = List.of();

    /** The default command of a container, one word per element. */
    @Parameter
    List<String> command = List.of();

    /** The account that a container runs as: {@code USER} or {@code USER:GROUP}. */
    @Parameter
    @Nullable
    String user;

    /** The working directory of a container. */
    @Parameter
    @Nullable
    String workingDirectory;

    /** The environment of a container. Each element is named after its variable. */
    @Parameter
    Map<String, String> environment = Map.of();

    /** The labels of the image. Each element is named after its label. */
    @Parameter
    Map<String, String> labels = Map.of();

    /**
     * The users to add, each with a group of the same name. Each element is named after its user, and holds the number.
     */
    @Parameter
    Map<String, String> users = Map.of();

    /**
     * The files, directories and links to add. Each {@code addition} has a {@code target}, a {@code source} or a
     * {@code link}, and optionally a {@code mode} and an {@code owner}.
     */
    @Parameter
    List<ImageEntry> additions = List.of();

    /** Whether to install the packages' documentation. The default is true. */
    @Parameter
    boolean documentation = true;

    /** The locales whose translations are installed. The default is all. */
    @Parameter
    List<String> languages = List.of();

    /** A file in which to write the image's SBOM as CycloneDX. */
    @Parameter
    @Nullable
    File sbomFile;

    /**
     * The time of the image. If it is unset or a single character, {@code SOURCE_DATE_EPOCH} is used, or else the
     * newest build time of a package.
     */
    @Parameter(defaultValue = "${project.build.outputTimestamp}")
    String outputTimestamp = "";

    @Inject
    MavenProject project;

    /** Creates the goal. Maven calls this constructor and then injects the parameters. */
    public ImageMojo() {}

    @Override
    void run() throws IOException {
        ImageBuilder builder = Image.builder().install(downloads());
        if (base != null) builder.base(base.toPath());
        if (allowUnmetDependencies) builder.allowUnmetDependencies();
        if (replaceDatabase) builder.replaceDatabase();
        if (projectPackages) builder.install(builtPackages());
        if (outputTimestamp.length() > 1) builder.time(Times.parse("the outputTimestamp", outputTimestamp));
        addContent(builder);
        configureContainer(builder);
        Files.createDirectories(imageFile.toPath().toAbsolutePath().resolveSibling(""));
        Image image = builder.writeTo(imageFile.toPath());
        image.warnings().forEach(getLog()::warn);
        image.skippedScriptlets()
                .forEach((pkg, scripts) -> getLog().info("Not run: "
                        + scripts.stream()
                                .map(script -> "%" + script.section())
                                .distinct()
                                .toList() + " of " + pkg));
        if (sbomFile != null) writeSbom(sbomFile.toPath());
        getLog().info("Built " + imageFile + ", " + image);
    }

    private Downloads builtPackages() throws IOException {
        List<RpmPackage> packages = new ArrayList<>();
        for (Artifact artifact : Stream.concat(
                        Stream.of(project),
                        session.getProjectDependencyGraph().getUpstreamProjects(project, true).stream())
                .flatMap(module ->
                        Stream.concat(Stream.of(module.getArtifact()), module.getAttachedArtifacts().stream()))
                .toList()) {
            if (artifact.getType().equals("rpm") && artifact.getFile() != null)
                packages.addAll(Repository.open(artifact.getFile().toPath()).packages());
        }
        if (packages.isEmpty())
            throw new IllegalArgumentException("<projectPackages> needs the goal package to run first");
        return Downloads.of(packages);
    }

    private void addContent(ImageBuilder builder) {
        users.forEach((name, id) -> {
            if (id == null || !id.matches("[0-9]{1,10}"))
                throw new IllegalArgumentException("the user " + name + " needs a number");
            builder.addUser(name, Long.parseLong(id));
        });
        additions.forEach(addition -> addition.addTo(builder));
        if (!documentation) builder.withoutDocumentation();
        if (!languages.isEmpty()) builder.languages(Words.items(languages).toArray(String[]::new));
    }

    private void configureContainer(ImageBuilder builder) {
        Words.items(tags).forEach(builder::tag);
        if (!entrypoint.isEmpty()) builder.entrypoint(Words.items(entrypoint).toArray(String[]::new));
        if (!command.isEmpty()) builder.command(Words.items(command).toArray(String[]::new));
        if (user != null) builder.user(user);
        if (workingDirectory != null) builder.workingDirectory(workingDirectory);
        environment.forEach((name, value) -> builder.environment(name, Objects.requireNonNullElse(value, "")));
        labels.forEach((name, value) -> builder.label(name, Objects.requireNonNullElse(value, "")));
    }

    private void writeSbom(Path file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (InstalledSystem system = InstalledSystem.open(imageFile.toPath())) {
            system.writeSbom(bytes);
        }
        AtomicFile.write(file, bytes.toByteArray());
    }
}

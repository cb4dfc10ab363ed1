package org.rpm4j.maven;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.project.MavenProject;
import org.rpm4j.internal.text.Glob;

/** Finds the files that Maven has built or resolved for a project. */
record ProjectArtifacts(MavenProject project, Consumer<String> warnings) {
    /** Returns the main artifact, or the attached one with a classifier. */
    Artifact own(String classifier) {
        return Stream.concat(Stream.of(project.getArtifact()), project.getAttachedArtifacts().stream())
                .filter(artifact -> classifier.equals(Objects.requireNonNullElse(artifact.getClassifier(), ""))
                        && artifact.getFile() != null
                        && artifact.getFile().isFile()
                        && !artifact.getType().equals("rpm"))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the project has built no artifact"
                        + (classifier.isEmpty() ? "" : " with the classifier " + classifier)
                        + "; run this goal in the package phase, after the plugin that builds it"));
    }

    /**
     * Returns the runtime dependencies, keyed by file name. The patterns are GROUP:ARTIFACT:TYPE:CLASSIFIER:VERSION, or
     * a start of that.
     */
    Map<String, Path> dependencies(List<String> includes, List<String> excludes, boolean stripVersion) {
        List<Artifact> runtime = project.getArtifacts().stream()
                .filter(artifact -> artifact.getScope().matches("compile|runtime"))
                .toList();
        Stream.concat(includes.stream(), excludes.stream())
                .filter(pattern -> runtime.stream().noneMatch(artifact -> matches(pattern, artifact)))
                .forEach(pattern -> warnings.accept("no runtime dependency matches " + pattern));
        Map<String, List<Artifact>> byName = runtime.stream()
                .filter(artifact -> includes.isEmpty()
                        ? !artifact.getType().equals("pom")
                        : includes.stream().anyMatch(pattern -> matches(pattern, artifact)))
                .filter(artifact -> excludes.stream().noneMatch(pattern -> matches(pattern, artifact)))
                .collect(Collectors.groupingBy(artifact -> fileName(artifact, stripVersion)));
        Map<String, Path> files = new TreeMap<>();
        byName.forEach((name, artifacts) -> {
            for (Artifact artifact : artifacts) {
                if (!artifact.getFile().isFile())
                    throw new IllegalArgumentException(
                            "the dependency " + artifact + " has not been packaged yet; run the package phase");
                files.put(
                        artifacts.size() == 1 ? name : artifact.getGroupId() + "." + name,
                        artifact.getFile().toPath());
            }
        });
        return files;
    }

    private static boolean matches(String pattern, Artifact artifact) {
        List<String> coordinates = List.of(
                artifact.getGroupId(),
                artifact.getArtifactId(),
                artifact.getType(),
                Objects.requireNonNullElse(artifact.getClassifier(), ""),
                artifact.getBaseVersion());
        String[] parts = pattern.split(":", -1);
        // GROUP:ARTIFACT:VERSION is the usual way to name an artifact.
        if (parts.length == 3 && parts[2].matches("[0-9].*"))
            parts = new String[] {parts[0], parts[1], "*", "*", parts[2]};
        List<String> fields = List.of(parts);
        return fields.size() <= coordinates.size()
                && IntStream.range(0, fields.size()).allMatch(i -> Glob.matches(fields.get(i), coordinates.get(i)));
    }

    static String fileName(Artifact artifact, boolean stripVersion) {
        return artifact.getArtifactId() + (stripVersion ? "" : "-" + artifact.getBaseVersion())
                + (artifact.hasClassifier() ? "-" + artifact.getClassifier() : "") + "."
                + artifact.getArtifactHandler().getExtension();
    }

    /**
     * Returns an empty tree, through which a package owns a directory unless that is a system directory or has its own
     * entry.
     */
    Path emptyDirectory() {
        try {
            return Files.createDirectories(Path.of(project.getBuild().getDirectory(), "rpm4j-empty"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package org.rpm4j.cli.repositories;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.image.FileConflictException;
import org.rpm4j.image.Image;
import org.rpm4j.image.ImageBuilder;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.installed.internal.database.NoDatabaseException;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.Transaction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description =
                "Build a container image from packages, without running their scriptlets. For this command, --key verifies the signatures of the packages.",
        footer = {
            "",
            "Example:",
            "  rpm4j image --repo baseos/ --tag demo:1 -o demo.tar bash",
            "  rpm4j image --base demo.tar --repo updates/ --upgrade -o patched.tar"
        })
public final class ImageCommand extends Subcommand {
    enum Format {
        OCI,
        ROOTFS
    }

    @Mixin
    NameArguments names = new NameArguments();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "Write the image to this tar file.")
    Path output = Path.of("");

    @Option(
            names = "--format",
            paramLabel = "oci|rootfs",
            description =
                    "Write an OCI layout that docker load also reads, which is the default, or a plain root file system, which cannot have a base.")
    Format format = Format.OCI;

    @Option(
            names = "--base",
            paramLabel = "IMAGE",
            description = "Keep the layers of this image, and add one with the packages that it lacks.")
    @Nullable
    Path base;

    @Option(names = "--upgrade", description = "Upgrade the named packages of the base, or all of them.")
    boolean upgrade;

    @Option(
            names = {"--allow-erasing", "--allowerasing"},
            description = "Remove the packages of the base that stand in the way.")
    boolean allowErasing;

    @Option(
            names = "--replace-database",
            description = "Accept a base with a Berkeley DB or NDB database, and replace that with SQLite.")
    boolean replaceDatabase;

    @Option(names = "--nodeps", description = "Only warn if a lock file lacks a dependency. --given implies this.")
    boolean allowsUnmet;

    @Option(
            names = "--sbom",
            paramLabel = "FILE",
            description = "Also write an SBOM: SPDX if the name ends in .spdx.json, and otherwise CycloneDX.")
    @Nullable
    Path sbom;

    @Mixin
    ImageContentOptions content = new ImageContentOptions();

    @Mixin
    DownloadOptions fetching = new DownloadOptions();

    @Mixin
    ResolverOptions repositories = new ResolverOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        checkArguments();
        repositories.loadOptions.keysVerifyMetadata = false;
        ImageBuilder builder = Image.builder().limits(repositories.loadOptions.limits.limits());
        content.applyTo(builder);
        if (base != null) builder.base(base, repositories.installed.platform());
        if (allowsUnmet || !repositories.given.isEmpty()) builder.allowUnmetDependencies();
        if (replaceDatabase) builder.replaceDatabase();
        if (repositories.arch != null) builder.arch(repositories.arch);
        if (!choosePackages(builder, terminal)) return EXIT_FAILED;
        return Signals.interrupting(() -> write(builder, terminal));
    }

    private void checkArguments() throws IOException {
        boolean resolves = upgrade || !names.all().isEmpty();
        if (fetching.lock != null ? resolves : !resolves && base == null)
            throw new IllegalArgumentException("name either packages or a lock file, or give --upgrade");
        if (base == null
                && (upgrade
                        || replaceDatabase
                        || !repositories.installed.platform().isEmpty()))
            throw new IllegalArgumentException("--upgrade, --replace-database and --platform need --base");
        if (allowErasing && (base == null || !resolves))
            throw new IllegalArgumentException("--allow-erasing needs --base, with package names or --upgrade");
        if (repositories.installed.hasSystem())
            throw new IllegalArgumentException("name the image to build on with --base, not --installed");
        if (sbom != null
                && (Files.isDirectory(sbom)
                        || !Files.isDirectory(sbom.toAbsolutePath().resolveSibling(""))
                        || sbom.equals(output)))
            throw new IllegalArgumentException("--sbom needs a file of its own, in a directory that exists");
    }

    /** Returns whether the request can be satisfied. */
    private boolean choosePackages(ImageBuilder builder, Terminal terminal) throws IOException {
        Path lock = fetching.lock;
        if (lock != null) {
            builder.install(fetching.configure(
                    DownloadOptions.locked(lock, repositories, terminal), repositories.loadOptions, terminal));
            return true;
        }
        if (!upgrade && names.all().isEmpty()) return true;
        if (!repositories.selection.isGiven() && names.all().stream().noneMatch(NameArguments::isPackageFile))
            throw new IllegalArgumentException("name the repositories with --repo, --dnf-root or --catalog");
        repositories.installedAs = ResolverOptions.InstalledAs.TARGET;
        Resolver resolver = resolver(terminal);
        String[] requests = names.all().toArray(String[]::new);
        Transaction plan = upgrade ? resolver.upgrade(requests) : resolver.planInstall(requests);
        Stream.concat(resolver.warnings().stream(), plan.warnings().stream()).forEach(terminal::warn);
        plan.skipped().forEach((pkg, reason) -> terminal.warn("skipped " + pkg + ": " + reason));
        plan.problems().forEach(problem -> terminal.warn(problem.message()));
        if (!plan.isComplete()
                || repositories.installed.incomplete
                || repositories.loadOptions.dnf.incomplete
                || !resolver.repositories().stream().allMatch(Repository::isComplete)) return false;
        builder.apply(plan, fetching.configure(Downloads.of(plan), repositories.loadOptions, terminal));
        return true;
    }

    private Resolver resolver(Terminal terminal) throws IOException {
        repositories.installed.choose(base);
        try {
            return repositories
                    .builder(names.all(), terminal)
                    .allowErasing(allowErasing)
                    .build();
        } catch (NoDatabaseException e) {
            if (upgrade) throw e;
            // A distroless base has no packages to keep.
            repositories.installed.clear();
            return repositories.builder(names.all(), terminal).build();
        }
    }

    private int write(ImageBuilder builder, Terminal terminal) throws IOException {
        Image image;
        try {
            image = format == Format.OCI ? builder.writeTo(output) : builder.writeRootfsTo(output);
        } catch (FileConflictException e) {
            String.valueOf(e.getMessage()).lines().forEach(terminal::warn);
            return EXIT_FAILED;
        }
        terminal.endProgress();
        image.warnings().forEach(terminal::warn);
        if (sbom != null) writeSbom(sbom);
        image.skippedScriptlets()
                .forEach((pkg, scripts) -> terminal.println("not run: "
                        + scripts.stream()
                                .map(script -> "%" + script.section())
                                .distinct()
                                .collect(Collectors.joining(", "))
                        + " of " + pkg));
        terminal.println(output + ": " + image);
        return EXIT_OK;
    }

    private void writeSbom(Path file) throws IOException {
        StringWriter text = new StringWriter();
        try (InstalledSystem system = InstalledSystem.open(output, "", repositories.loadOptions.limits.limits())) {
            if (file.toString().endsWith(".spdx.json")) system.sbom().writeSpdxTo(text);
            else system.sbom().writeTo(text);
        }
        AtomicFile.write(file, text.toString().getBytes(UTF_8));
    }
}

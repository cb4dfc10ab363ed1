package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.SigningOptions;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.Repodata;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Write repository metadata (repodata) for a directory of packages.",
        footer = {"", "Example:", "  rpm4j createrepo --update dist"})
public final class CreaterepoCommand extends Subcommand {
    enum Codec {
        GZ,
        ZST
    }

    @Parameters(paramLabel = "DIR", description = "The directory of packages.")
    Path directory = Path.of("");

    @Option(
            names = "--compress",
            paramLabel = "gz|zst",
            description = "Compress the metadata with gzip or zstd. The default is gz.")
    Codec codec = Codec.GZ;

    @Option(
            names = "--update",
            description = "Read only the packages that changed since the metadata was last written, and keep"
                    + " its groups, modules and advisories.")
    boolean update;

    @Option(names = "--groups", paramLabel = "FILE", description = "Add the package groups in this comps.xml.")
    @Nullable
    Path groups;

    @Option(names = "--modules", paramLabel = "FILE", description = "Add the module metadata in this modules.yaml.")
    @Nullable
    Path modules;

    @Option(names = "--advisories", paramLabel = "FILE", description = "Add the advisories in this updateinfo.xml.")
    @Nullable
    Path advisories;

    @Mixin
    SigningOptions signing = new SigningOptions();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        Repodata repodata = Repodata.of(directory)
                .limits(limits.limits())
                .progress((done, total) -> terminal.progress(done + " of " + total + " packages"));
        if (codec == Codec.ZST) repodata.zstd();
        if (update) repodata.update();
        if (groups != null) repodata.groups(groups);
        if (modules != null) repodata.modules(modules);
        if (advisories != null) repodata.advisories(advisories);
        signing.key().ifPresent(key -> repodata.signWith(key::signDetached));
        Repodata.Result result = repodata.write();
        terminal.endProgress();
        result.errors().forEach(error -> terminal.warn(Failures.describe(error)));
        result.warnings().forEach(terminal::warn);
        terminal.println(result);
        return result.errors().isEmpty() ? EXIT_OK : EXIT_FAILED;
    }
}

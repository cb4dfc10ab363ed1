package org.rpm4j.cli.packages;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.PackageArguments;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.repo.InstallOrder;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = "Sort the given packages into install order, without adding any. Unmet requirements"
                + " are reported, but do not change the exit status.",
        footer = {"", "Example:", "  rpm4j order packages/"})
public final class OrderCommand extends Subcommand {
    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Mixin
    PackageArguments packages = new PackageArguments();

    @Override
    public int run(Terminal terminal) throws IOException {
        List<RpmPackage> given = new ArrayList<>();
        int status = packages.forEach(terminal, RpmPackage.TAGS, limits.limits(), rpm -> given.add(RpmPackage.of(rpm)));
        Resolution order = InstallOrder.of(given);
        format.print(order, terminal, () -> GraphFormatOptions.printPackages(order.packages(), terminal));
        return status;
    }
}

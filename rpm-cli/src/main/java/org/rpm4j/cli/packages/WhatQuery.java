package org.rpm4j.cli.packages;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;
import org.rpm4j.header.TagSelector;
import org.rpm4j.installed.InstalledPackage;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.format.DependencyFlags;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** rpm's options that select installed packages by a dependency, such as {@code --whatprovides}. */
public final class WhatQuery {
    private WhatQuery() {}

    private static String wordFor(DependencyKind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    /** Adds the options to picocli's model of the command. */
    public static CommandSpec addTo(CommandSpec command) {
        for (DependencyKind kind : DependencyKind.values())
            command.addOption(OptionSpec.builder("--what" + wordFor(kind))
                    .type(boolean.class)
                    .description("Query each installed package that " + wordFor(kind) + " one of the given names.")
                    .build());
        return command;
    }

    static List<DependencyKind> givenIn(CommandSpec parsed) {
        return Stream.of(DependencyKind.values())
                .filter(kind -> parsed.commandLine().getParseResult().hasMatchedOption("--what" + wordFor(kind)))
                .toList();
    }

    /**
     * Returns the packages that have a dependency of this name, whatever its version, once for each. A path is also
     * provided by its owners.
     */
    static List<InstalledPackage> find(InstalledSystem system, DependencyKind kind, String name) throws IOException {
        if (kind == DependencyKind.PROVIDES && name.startsWith("/")) return system.ownersOf(name);
        // This throws for a manifest, which has no dependencies and would give a false "no package".
        system.ownersOf("/");
        List<InstalledPackage> found = new ArrayList<>();
        system.forEach(TagSelector.ALL, rpm -> {
            for (Dependency dependency : rpm.dependencies(kind)) {
                if (mentions(dependency, name)
                        && !(kind == DependencyKind.REQUIRES
                                && DependencyFlags.isOnlyForInstalling(dependency.flags()))) found.add(rpm);
            }
        });
        return found;
    }

    private static boolean mentions(Dependency dependency, String name) {
        if (!dependency.isRich() || dependency.name().equals(name))
            return dependency.name().equals(name);
        try {
            return mentions(dependency.expression(), name);
        } catch (IllegalArgumentException malformed) {
            return false;
        }
    }

    private static boolean mentions(Expression expression, String name) {
        if (expression instanceof Expression.Simple simple)
            return simple.dependency().name().equals(name);
        Stream<Expression> parts = expression instanceof Expression.Conditional conditional
                ? Stream.concat(Stream.of(conditional.subject()), conditional.otherwise().stream())
                : expression.operands().stream();
        return parts.anyMatch(part -> mentions(part, name));
    }

    static String notFound(DependencyKind kind, String name) {
        return kind == DependencyKind.PROVIDES && name.startsWith("/")
                ? "file " + name + " is not owned by any package"
                : "no package " + wordFor(kind) + " " + name;
    }
}

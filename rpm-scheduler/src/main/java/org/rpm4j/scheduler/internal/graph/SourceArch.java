package org.rpm4j.scheduler.internal.graph;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.rpm4j.RpmFile;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.format.HostArch;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.scheduler.internal.Settings;

/** Checks whether a source package can be built for an architecture. */
public final class SourceArch {
    private static final TagSelector TAGS = TagSelector.of(Tag.EXCLUSIVE_ARCH, Tag.EXCLUDE_ARCH);

    private static final Pattern KNOWN = Pattern.compile(
            "noarch|x86_64(_v[2-4])?|i[3-6]86|athlon|geode|pentium[34]|aarch64|armv[3-8][a-z]+|ppc(64(le|p7)?)?|s390x?"
                    + "|riscv(32|64)|loongarch64|mips(64)?(r6)?(el)?|sparc(64v?|v8|v9v?)?|alpha(ev[0-9]+)?|ia64|m68k"
                    + "|sh(3|4a?)?|parisc|hppa|xtensa|e2k(v[4-7])?");

    private SourceArch() {}

    /** Refuses a misspelt architecture, for which every source would be ignored and the run would succeed. */
    public static String requireKnown(String arch) {
        if (!KNOWN.matcher(arch).matches())
            throw new IllegalArgumentException("the architecture " + Syntax.quote(arch)
                    + " is unknown; use rpm's word, such as x86_64 or aarch64");
        return arch;
    }

    /** Returns why the source cannot be built, or "" if it can. An unreadable file is left for the agent to report. */
    public static String whyNot(Path sourceRpm, Settings settings) {
        String arch = settings.arch == null ? HostArch.name() : settings.arch;
        try (RpmFile rpm = RpmFile.open(sourceRpm, TAGS)) {
            List<String> only = rpm.header().get(Tag.EXCLUSIVE_ARCH).orElse(List.of());
            if (rpm.header().get(Tag.EXCLUDE_ARCH).orElse(List.of()).contains(arch))
                return "it excludes the architecture " + arch;
            return only.isEmpty() || only.contains(arch) || only.equals(List.of("noarch"))
                    ? ""
                    : "it is only for " + String.join(", ", only) + ", not for " + arch;
        } catch (IOException | UncheckedIOException unreadable) {
            return "";
        }
    }

    /** A specs.json is made for one architecture, so what it declares counts only against one that the caller names. */
    public static String whyNot(SourcePackage source, Locations locations, Settings settings) {
        if (settings.arch != null && !List.of("", "noarch", settings.arch).contains(source.arch()))
            return "it is for " + source.arch() + ", not for " + settings.arch;
        return locations
                .existing(source.srpm())
                .map(file -> whyNot(file, settings))
                .orElse("");
    }
}

package org.rpm4j.fuzz;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.SystemReader;
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.ModuleState;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;
import org.rpm4j.repo.internal.modules.ModuleSet;
import org.rpm4j.repo.internal.modules.ModulesYaml;
import org.rpm4j.repo.internal.rpmmd.Comps;
import org.rpm4j.repo.internal.rpmmd.Mirrors;

/**
 * Parses the input as a dnf configuration file or as additional repository metadata. No URL in it is ever requested.
 */
final class DnfTargets {
    private static final Limits SMALL =
            Limits.defaults().withDecoderBytes(1 << 20).withMetadataBytes(4 << 20);

    private DnfTargets() {}

    static boolean repoFile(byte[] input, Path scratch) throws IOException {
        return !DnfConfig.read(Files.write(scratch.resolve("a.repo"), input))
                .releasever("9.1")
                .ids()
                .isEmpty();
    }

    static boolean mirrors(byte[] input) throws IOException {
        return !Mirrors.parse(input, "input", input.length > 0 && input[0] == '<', true, text -> text)
                .urls()
                .isEmpty();
    }

    static boolean lock(byte[] input, Path scratch) throws IOException {
        return !Downloads.ofLock(Files.write(scratch.resolve("a.lock"), input))
                .lockText()
                .isEmpty();
    }

    static boolean modules(byte[] input) throws IOException {
        RepositoryData repository = new RepositoryData(
                "r",
                "r",
                1,
                new ListIndex(List.of()),
                FileLists.NONE,
                List.of(),
                false,
                true,
                List.of(Document.of(Document.MODULES, "input", input)),
                RepositoryRules.NONE);
        new ModulesYaml().read(repository.documents().get(0), SMALL);
        return new ModuleSet(List.of(repository), ModuleState.NONE, Map.of(), SMALL)
                .hidden()
                .isEmpty();
    }

    static boolean groups(byte[] input) throws IOException {
        return Comps.read(List.of(Document.of(Document.GROUPS, "input", input)), "x86_64", SMALL)
                .membersOf("*")
                .isPresent();
    }

    static boolean zchunk(byte[] input) throws IOException {
        try (InputStream in = MetadataStream.open(new ByteArrayInputStream(input), "input", SMALL)) {
            return in.transferTo(OutputStream.nullOutputStream()) > 0;
        }
    }

    static boolean systemConfiguration(byte[] input, Path scratch) throws IOException {
        Path root = scratch.resolve("root");
        for (String path : List.of(
                "dnf.conf",
                "libdnf5.conf.d/a.conf",
                "repos.override.d/a.repo",
                "modules.d/m.module",
                "protected.d/a.conf",
                "vars/v")) {
            Path file = root.resolve("etc/dnf/" + path);
            Files.createDirectories(file.resolveSibling(""));
            Files.write(file, input);
        }
        return !TargetSystem.builder()
                .configuration(SystemReader.of(root))
                .build()
                .enabledStreams()
                .isEmpty();
    }
}

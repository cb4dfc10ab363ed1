package org.rpm4j.repo.internal.download;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.fetch.Signatures;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.model.SigningKeys;

/** Writes the newest format of lock files: JSON with one value per line, and packages sorted by file name. */
public final class LockWriter {
    private final Consumer<String> warnings;
    private final Map<Origin, Integer> numbers = new HashMap<>();
    private final List<Object> origins = new ArrayList<>();

    /** What the packages of one repository have in common. */
    private record Origin(String repository, List<String> mirrors, Optional<SigningKeys> keys) {}

    private LockWriter(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /**
     * Returns the text of a lock file. This fetches the signing keys, and warns of whatever ties it to this machine.
     */
    public static String write(List<PinnedFile> files, List<String> modules, Consumer<String> warnings)
            throws IOException {
        LockWriter writer = new LockWriter(warnings);
        List<Object> packages = new ArrayList<>();
        for (PinnedFile file :
                files.stream().sorted(Comparator.comparing(PinnedFile::name)).toList())
            packages.add(writer.fields(file));
        Map<String, Object> lock =
                Json.object("version", LockReader.VERSION, "origins", writer.origins, "packages", packages);
        if (!modules.isEmpty()) lock.put("modules", modules);
        return Json.indented(lock);
    }

    private Map<String, Object> fields(PinnedFile file) throws IOException {
        Sources sources = file.sources().forLock();
        Origin origin =
                new Origin(file.repository(), sources.mirrors(), file.origin().keys());
        if (numbers.putIfAbsent(origin, origins.size()) == null) origins.add(fields(origin, file.origin()));
        if (sources.all().stream().noneMatch(Urls::isHttp))
            warnings.accept("the packages of " + file.repository()
                    + " are locked as local files; another machine needs the same paths, or a mirror");
        Map<String, Object> fields =
                Json.object("file", file.name(), "nevra", file.nevra(), "repository", file.repository());
        if (!file.arches().isEmpty()) fields.put("arches", file.arches());
        if (file.size() >= 0) fields.put("size", file.size());
        fields.put("checksum", file.checksum());
        fields.put("origin", requireNonNull(numbers.get(origin)));
        if (!sources.path().isEmpty()) fields.put("path", sources.path());
        fields.put("urls", sources.urls());
        return fields;
    }

    private Map<String, Object> fields(Origin origin, PackageOrigin access) throws IOException {
        Map<String, Object> fields = Json.object("repository", origin.repository());
        if (!origin.mirrors().isEmpty()) fields.put("mirrors", origin.mirrors());
        if (origin.keys().isEmpty()) return fields;
        List<SigningKeys.KeyFile> files = new ArrayList<>(origin.keys().get().files());
        List<String> unfetched = new ArrayList<>();
        for (URI url : origin.keys().get().urls()) {
            try {
                files.add(Signatures.fetch(access.withSecrets(url), access.http()));
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                warnings.accept(Failures.describe(e) + "; the lock file has this key's URL instead of the key");
                unfetched.add(Urls.redacted(url));
            }
        }
        fields.put("keys", keys(files));
        if (!unfetched.isEmpty()) fields.put("keyUrls", unfetched);
        return fields;
    }

    private List<Object> keys(List<SigningKeys.KeyFile> files) throws IOException {
        Set<Object> keys = new LinkedHashSet<>();
        for (SigningKeys.KeyFile file : files) {
            try {
                keys.add(Json.object(
                        "fingerprints",
                        Signatures.fingerprints(file),
                        "armour",
                        file.onlyPublicKeys().text()));
            } catch (RpmFormatException e) {
                warnings.accept(e.getMessage() + "; the key is left out of the lock file");
            }
        }
        return List.copyOf(keys);
    }
}

package org.rpm4j.repo.internal.download;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.fetch.Signatures;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.model.SigningKeys;

/** Reads lock files of every format. */
public final class LockReader {
    public static final int MAX_BYTES = 64 << 20;
    static final int VERSION = 2;

    private final JsonParser json;
    private final String file;
    private final Set<String> warnings;
    private int withOrigin;

    /** The content of a lock file. {@code modules} holds YAML documents. */
    public record Lock(List<PinnedFile> files, List<String> modules, List<String> warnings) {}

    private record Origin(List<String> mirrors, Optional<SigningKeys> keys) {}

    private LockReader(JsonParser json, String file, Set<String> warnings) {
        this.warnings = warnings;
        this.json = json;
        this.file = file;
    }

    public static Lock read(byte[] bytes, String file) throws IOException {
        JsonFactory factory = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
        String text = TextFiles.decode(bytes).replace("\u001a", "");
        Set<String> warnings = new LinkedHashSet<>();
        try (JsonParser first = factory.createParser(text);
                JsonParser second = factory.createParser(text)) {
            return new LockReader(second, file, warnings).document(new LockReader(first, file, warnings).origins());
        } catch (JsonProcessingException e) {
            throw RpmFormatException.atLine(
                    file,
                    e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr()),
                    "malformed JSON: "
                            + e.getOriginalMessage()
                                    .replaceFirst("(?s)[(:] ?(start marker|expected|was expecting).*", ""));
        }
    }

    /** Reads the origins alone. A tool may have reordered the fields, and the packages refer to them. */
    private List<Origin> origins() throws IOException {
        List<Origin> origins = new ArrayList<>();
        expect(json.nextToken(), JsonToken.START_OBJECT, "a lock file, which is a JSON object");
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            switch (json.currentName()) {
                case "version" -> version();
                case "origins" -> {
                    expect(json.nextToken(), JsonToken.START_ARRAY, "a list of origins");
                    while (json.nextToken() != JsonToken.END_ARRAY) origins.add(origin());
                }
                default -> json.nextToken();
            }
            json.skipChildren();
        }
        return origins;
    }

    private long version() throws IOException {
        long version = number();
        if (version > VERSION)
            throw error("the lock file has version " + version + ", from a newer rpm4j; this one reads up to version "
                    + VERSION);
        return version;
    }

    private Lock document(List<Origin> origins) throws IOException {
        List<PinnedFile> files = null;
        List<String> modules = List.of();
        long version = 0;
        json.nextToken();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            switch (json.currentName()) {
                case "version" -> version = version();
                case "modules" -> modules = texts();
                case "origins" -> {
                    json.nextToken();
                    json.skipChildren();
                }
                case "packages" -> {
                    files = new ArrayList<>();
                    expect(json.nextToken(), JsonToken.START_ARRAY, "a list of packages");
                    while (json.nextToken() != JsonToken.END_ARRAY) files.add(entry(origins));
                }
                default -> skip();
            }
        }
        if (version < 1 || files == null)
            throw error("this is not a lock file of rpm4j: it has no version or no packages");
        // A package without an origin would escape the keys that reviewers see there.
        if ((version > 1 || !origins.isEmpty()) && withOrigin < files.size()) throw error("a package has no origin");
        if (json.nextToken() != null) throw error("there is more after the end of the lock file");
        return new Lock(files, modules, List.copyOf(warnings));
    }

    private Origin origin() throws IOException {
        expect(json.currentToken(), JsonToken.START_OBJECT, "an origin");
        List<URI> mirrors = List.of();
        List<URI> keyUrls = new ArrayList<>();
        List<SigningKeys.KeyFile> keys = new ArrayList<>();
        boolean signed = false;
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            signed |= json.currentName().startsWith("key");
            switch (json.currentName()) {
                case "repository" -> text();
                case "mirrors" -> mirrors = readUrls();
                case "keyUrls" -> keyUrls.addAll(readUrls());
                case "keys" -> {
                    expect(json.nextToken(), JsonToken.START_ARRAY, "a list of keys");
                    while (json.nextToken() != JsonToken.END_ARRAY) keys.add(key());
                }
                default -> skip();
            }
        }
        return new Origin(
                mirrors.stream()
                        .map(mirror -> Urls.redacted(Urls.asDirectory(mirror)))
                        .toList(),
                signed ? Optional.of(new SigningKeys(keyUrls, keys)) : Optional.empty());
    }

    /** Reads a key. People review a lock file by its fingerprints, so those must be the key's own. */
    private SigningKeys.KeyFile key() throws IOException {
        expect(json.currentToken(), JsonToken.START_OBJECT, "a key");
        List<String> fingerprints = List.of();
        String armour = "";
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            switch (json.currentName()) {
                case "fingerprints" -> fingerprints = texts();
                case "armour" -> armour = text();
                default -> skip();
            }
        }
        SigningKeys.KeyFile key = new SigningKeys.KeyFile("key.asc", armour);
        List<String> actual;
        try {
            actual = Signatures.fingerprints(key);
        } catch (RpmFormatException e) {
            throw error("the key cannot be used: " + e.reason());
        }
        if (!actual.equals(fingerprints)) throw error("the key has the fingerprints " + actual + ", not those listed");
        return key;
    }

    private PinnedFile entry(List<Origin> origins) throws IOException {
        expect(json.currentToken(), JsonToken.START_OBJECT, "a package");
        Map<String, String> texts = new HashMap<>();
        List<URI> urls = List.of();
        List<String> arches = List.of();
        Origin origin = new Origin(List.of(), Optional.empty());
        Optional<SigningKeys> keys = Optional.empty();
        long size = -1;
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            switch (json.currentName()) {
                case "size" -> size = number();
                case "urls" -> urls = readUrls();
                case "arches" -> arches = texts();
                // Format 1 has the URLs of the keys in each package.
                case "keys" -> keys = Optional.of(new SigningKeys(readUrls(), List.of()));
                case "origin" -> {
                    long number = number();
                    if (number < 0 || number >= origins.size()) throw error("there is no origin " + number);
                    origin = origins.get((int) number);
                    withOrigin++;
                }
                case "file", "nevra", "repository", "checksum", "path" -> texts.put(json.currentName(), text());
                default -> skip();
            }
        }
        UnaryOperator<String> text = name -> texts.getOrDefault(name, "");
        PinnedFile pinned = new PinnedFile(
                text.apply("nevra"),
                text.apply("repository"),
                text.apply("file"),
                new Sources(urls.stream().map(Urls::redacted).toList(), origin.mirrors(), text.apply("path"), ""),
                size,
                text.apply("checksum"),
                arches,
                new PackageOrigin(
                        List.of(), PackageOrigin.NONE.http(), origin.keys().isPresent() ? origin.keys() : keys));
        try {
            pinned.check(file);
        } catch (RpmFormatException e) {
            throw error(e.reason());
        }
        return pinned;
    }

    private String text() throws IOException {
        expect(json.nextToken(), JsonToken.VALUE_STRING, "text");
        return json.getText();
    }

    private List<String> texts() throws IOException {
        List<String> found = new ArrayList<>();
        expect(json.nextToken(), JsonToken.START_ARRAY, "a list");
        while (json.nextToken() != JsonToken.END_ARRAY) {
            expect(json.currentToken(), JsonToken.VALUE_STRING, "text");
            found.add(json.getText());
        }
        return found;
    }

    private List<URI> readUrls() throws IOException {
        List<URI> found = new ArrayList<>();
        expect(json.nextToken(), JsonToken.START_ARRAY, "a list of URLs");
        while (json.nextToken() != JsonToken.END_ARRAY) {
            expect(json.currentToken(), JsonToken.VALUE_STRING, "a URL");
            try {
                URI url = Urls.parse(json.getText());
                if (!Urls.isFile(url) && !Urls.isHttp(url)) throw error("expected an http, https or file URL");
                found.add(Urls.isFile(url) ? Urls.toPath(url).toUri() : url);
            } catch (IllegalArgumentException e) {
                throw error(Failures.reason(e));
            }
        }
        return found;
    }

    private long number() throws IOException {
        expect(json.nextToken(), JsonToken.VALUE_NUMBER_INT, "a whole number");
        return json.getLongValue();
    }

    private void skip() throws IOException {
        warnings.add(file + ": the field " + Syntax.quote(json.currentName()) + " is not known, and is ignored");
        json.nextToken();
        json.skipChildren();
    }

    private void expect(@Nullable JsonToken found, JsonToken wanted, String what) throws RpmFormatException {
        if (found != wanted) throw error("expected " + what);
    }

    private RpmFormatException error(String reason) {
        return RpmFormatException.atLine(
                file, Math.max(1, json.currentLocation().getLineNr()), reason);
    }
}

package org.rpm4j.repo.internal.download;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.repo.internal.model.PackageOrigin;

/** Reads and writes lock files: JSON with one value per line, and packages sorted by file name. */
public final class LockJson {
    public static final int MAX_BYTES = 64 << 20;
    private static final int VERSION = 1;

    private final JsonParser json;
    private final String file;

    private LockJson(JsonParser json, String file) {
        this.json = json;
        this.file = file;
    }

    public static String write(List<PinnedFile> files) {
        List<PinnedFile> sorted =
                files.stream().sorted(Comparator.comparing(PinnedFile::name)).toList();
        return Json.indented(Json.object("version", VERSION, "packages", Json.array(sorted, LockJson::fields)));
    }

    private static Map<String, Object> fields(PinnedFile file) {
        Map<String, Object> fields =
                Json.object("file", file.name(), "nevra", file.nevra(), "repository", file.repository());
        if (file.size() >= 0) fields.put("size", file.size());
        fields.put("checksum", file.checksum());
        fields.put("urls", file.urls());
        file.origin().keys().ifPresent(keys -> fields.put("keys", Json.array(keys, Urls::redacted)));
        return fields;
    }

    public static List<PinnedFile> read(byte[] bytes, String file) throws IOException {
        try (JsonParser json = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build()
                .createParser(TextFiles.decode(bytes).replace("\u001a", ""))) {
            return new LockJson(json, file).document();
        } catch (JsonProcessingException e) {
            throw RpmFormatException.atLine(
                    file,
                    e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr()),
                    "malformed JSON: "
                            + e.getOriginalMessage()
                                    .replaceFirst("(?s)[(:] ?(start marker|expected|was expecting).*", ""));
        }
    }

    private List<PinnedFile> document() throws IOException {
        List<PinnedFile> files = null;
        long version = 0;
        expect(json.nextToken(), JsonToken.START_OBJECT, "a lock file, which is a JSON object");
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            switch (json.currentName()) {
                case "version" -> version = number();
                case "packages" -> {
                    files = new ArrayList<>();
                    expect(json.nextToken(), JsonToken.START_ARRAY, "a list of packages");
                    while (json.nextToken() != JsonToken.END_ARRAY) files.add(entry());
                }
                default -> skip();
            }
            if (version > VERSION)
                throw error("the lock file has version " + version + ", from a newer rpm4j; this one reads version "
                        + VERSION);
        }
        if (version != VERSION || files == null)
            throw error("this is not a lock file of rpm4j: it has no version or no packages");
        if (json.nextToken() != null) throw error("there is more after the end of the lock file");
        return files;
    }

    private PinnedFile entry() throws IOException {
        expect(json.currentToken(), JsonToken.START_OBJECT, "a package");
        Map<String, String> texts = new HashMap<>();
        List<URI> urls = List.of();
        Optional<List<URI>> keys = Optional.empty();
        long size = -1;
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            switch (json.currentName()) {
                case "size" -> size = number();
                case "urls" -> urls = readUrls();
                case "keys" -> keys = Optional.of(readUrls());
                case "file", "nevra", "repository", "checksum" -> {
                    expect(json.nextToken(), JsonToken.VALUE_STRING, "text");
                    texts.put(json.currentName(), json.getText());
                }
                default -> skip();
            }
        }
        UnaryOperator<String> text = name -> texts.getOrDefault(name, "");
        PinnedFile pinned = new PinnedFile(
                text.apply("nevra"),
                text.apply("repository"),
                text.apply("file"),
                urls.stream().map(Urls::redacted).toList(),
                size,
                text.apply("checksum"),
                new PackageOrigin(List.of(), PackageOrigin.NONE.http(), keys));
        try {
            pinned.check(file);
        } catch (RpmFormatException e) {
            throw error(e.reason());
        }
        return pinned;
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

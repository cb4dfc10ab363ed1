package org.rpm4j.installed.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.format.HostArch;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;

/** Finds the layers of one image in an OCI layout, the output of {@code docker save} or skopeo's {@code dir:} form. */
public final class ImageIndex {
    private static final int MAX_JSON = 8 << 20;
    private static final int MAX_MANIFESTS = 1000;

    /** The registry prefixes that Docker and Podman add to a short image name. */
    private static final List<String> IMPLIED_PREFIXES = List.of("", "docker.io/", "docker.io/library/", "localhost/");

    /** The annotations that name an image. In the first, Docker stores only the tag after the colon. */
    private static final List<String> TAG_ANNOTATIONS =
            List.of("org.opencontainers.image.ref.name", "io.containerd.image.name");

    private final ImageStore store;
    private final Map<List<Layer>, Image> images = new LinkedHashMap<>();
    private int manifests;

    /** Whether blobs lie in the top directory, as in skopeo's {@code dir:} form. */
    private boolean flat;

    /**
     * A layer of an image. Its digest covers the stored bytes or, in Docker's older format, the uncompressed bytes.
     *
     * @param path the layer's file, or "" if the whole input is an archive of a root
     * @param diffId the digest of the uncompressed bytes, as the image's configuration gives it
     */
    public record Layer(String path, Checksum digest, boolean digestIsUncompressed, String diffId) {}

    /** The platforms and tags of an image. Images with the same layers are treated as one. */
    private record Image(Set<String> platforms, Set<String> tags, Map<String, Image> byConfiguration) {
        static Image empty() {
            return new Image(new TreeSet<>(), new TreeSet<>(), new LinkedHashMap<>());
        }

        boolean isNamed(String choice) {
            return Stream.of(choice.split(",", -1)).allMatch(part -> hasTag(part) || isFor(part));
        }

        boolean hasTag(String tag) {
            return IMPLIED_PREFIXES.stream().anyMatch(prefix -> tags.contains(prefix + tag));
        }

        boolean isFor(String wanted) {
            return platforms.stream()
                    .anyMatch(platform -> ("/" + platform + "/").contains("/" + withoutBaseline(wanted) + "/"));
        }

        boolean isExactlyFor(String wanted) {
            return platforms.stream().anyMatch(platform -> ("/" + platform).endsWith("/" + withoutBaseline(wanted)));
        }

        @Override
        public String toString() {
            return String.join(" ", platforms) + " " + tags;
        }
    }

    /** Drops a variant that means the same as none. */
    private static String withoutBaseline(String platform) {
        return platform.replace("x86_64", "amd64")
                .replace("aarch64", "arm64")
                .replaceFirst("(?<=amd64)/v1$|(?<=arm64)/v8$", "");
    }

    /** The chosen image. {@code configuration} is the path of its JSON file, or "" for an archive of a root. */
    public record Chosen(List<Layer> layers, String configuration, List<String> warnings) {}

    private ImageIndex(ImageStore store) {
        this.store = store;
    }

    public static boolean isImage(Path directory) {
        return Files.isRegularFile(directory.resolve("oci-layout"))
                || (Files.isRegularFile(directory.resolve("manifest.json")) && !Files.exists(directory.resolve("usr")));
    }

    /**
     * Returns the image selected by a platform, a tag, or both separated by a comma. If several images match, the one
     * for this machine's architecture is chosen.
     */
    public static Chosen choose(ImageStore store, String choice) throws IOException {
        if (store.isRootArchive()) {
            if (!choice.isEmpty())
                throw new IllegalArgumentException(
                        store.name + " is an archive of a root, so it has no platforms or tags");
            return new Chosen(List.of(new Layer("", new Checksum("SHA-256", ""), false, "")), "", List.of());
        }
        ImageIndex index = new ImageIndex(store);
        if (store.has("index.json")) {
            index.addOci(index.json("index.json", Optional.empty()), List.of(), "");
        } else if (store.has("manifest.json")) {
            JsonValue manifest = index.json("manifest.json", Optional.empty());
            if (manifest.fields().containsKey("fsLayers"))
                throw new RpmFormatException(
                        store.name, "this image has a schema 1 manifest; convert it with skopeo copy --format oci");
            for (JsonValue image : manifest.items()) index.addDocker(image);
            index.flat = true;
            index.addOci(manifest, List.of(), "");
        }
        if (index.images.isEmpty())
            throw new RpmFormatException(
                    store.name, "this is not an image: it has no index.json or manifest.json that lists one");
        return index.choose(choice);
    }

    private Chosen choose(String choice) throws RpmFormatException {
        Map<List<Layer>, Image> named = new LinkedHashMap<>(images);
        named.values().removeIf(image -> !choice.isEmpty() && !image.isNamed(choice));
        String problem = named.isEmpty()
                ? "no image is for " + choice
                : choice.isEmpty() ? "there are several images" : "several images are for " + choice;
        String host = HostArch.name().replace("x86_64", "amd64").replace("aarch64", "arm64");
        for (String part : choice.split(",", -1)) {
            if (named.values().stream().anyMatch(image -> image.isExactlyFor(part)))
                named.values().removeIf(image -> !image.isExactlyFor(part));
        }
        int candidates = named.size();
        if (named.size() > 1) named.values().removeIf(image -> !image.isFor(host));
        if (named.size() > 1) named.values().removeIf(image -> !image.isExactlyFor(host));
        if (named.size() == 1) {
            Map.Entry<List<Layer>, Image> only = named.entrySet().iterator().next();
            return new Chosen(
                    only.getKey(),
                    Collections.max(
                                    only.getValue().byConfiguration().entrySet(),
                                    Comparator.comparing(
                                            variant -> variant.getValue().isNamed(choice)))
                            .getKey(),
                    candidates == 1
                            ? List.of()
                            : List.of(store.name + ": of its " + candidates + " images, only " + only.getValue()
                                    + " is read; choose a platform for another"));
        }
        throw new RpmFormatException(
                store.name,
                problem + "; choose a platform, a tag or TAG,PLATFORM among "
                        + images.values().stream().map(Image::toString).collect(Collectors.joining(", ")));
    }

    private void addOci(JsonValue node, List<String> tags, String platform) throws IOException {
        if (++manifests > MAX_MANIFESTS)
            throw new RpmFormatException(store.name, "the image has more than " + MAX_MANIFESTS + " manifests");
        for (JsonValue child : node.get("manifests").items()) {
            List<String> own = TAG_ANNOTATIONS.stream()
                    .map(key -> child.get("annotations").get(key).text())
                    .filter(tag -> !tag.isEmpty())
                    .toList();
            // An index lists every platform, including those that were not pulled.
            String path = blob(child) + (flat ? ".manifest.json" : "");
            if (store.has(path))
                addOci(
                        json(path, Optional.of(digest(child.get("digest")))),
                        own.isEmpty() ? tags : own,
                        platformOf(child.get("platform")));
        }
        // Signatures, SBOMs and other artifacts have manifests too, with another type of configuration.
        if (!node.fields().containsKey("layers")
                || !node.get("config")
                        .get("mediaType")
                        .text()
                        .matches("|.*(image\\.config|container\\.image)\\.v1\\+json")) return;
        JsonValue config = json(
                blob(node.get("config")), Optional.of(digest(node.get("config").get("digest"))));
        List<JsonValue> diffIds = config.get("rootfs").get("diff_ids").items();
        List<Layer> layers = new ArrayList<>();
        for (JsonValue layer : node.get("layers").items())
            layers.add(new Layer(
                    blob(layer),
                    digest(layer.get("digest")),
                    false,
                    layers.size() < diffIds.size() ? diffIds.get(layers.size()).text() : ""));
        add(layers, platform.isEmpty() ? platformOf(config) : platform, tags, blob(node.get("config")));
    }

    private static String platformOf(JsonValue holder) {
        return withoutBaseline(Stream.of("os", "architecture", "variant")
                .map(field -> holder.get(field).text())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("/")));
    }

    private void addDocker(JsonValue image) throws IOException {
        JsonValue config = json(image.get("Config").text(), Optional.empty());
        List<JsonValue> paths = image.get("Layers").items();
        List<JsonValue> digests = config.get("rootfs").get("diff_ids").items();
        if (paths.size() != digests.size())
            throw new RpmFormatException(
                    store.name, "the image has " + paths.size() + " layers, and digests of " + digests.size());
        List<Layer> layers = new ArrayList<>();
        for (int i = 0; i < paths.size(); i++)
            layers.add(new Layer(
                    paths.get(i).text(),
                    digest(digests.get(i)),
                    true,
                    digests.get(i).text()));
        add(
                layers,
                platformOf(config),
                image.get("RepoTags").items().stream().map(JsonValue::text).toList(),
                image.get("Config").text());
    }

    private void add(List<Layer> layers, String platform, List<String> tags, String configuration) {
        // Attestations are stored as images of this platform.
        if (platform.equals("unknown/unknown")) return;
        Image image = images.computeIfAbsent(layers, key -> Image.empty());
        for (Image each :
                List.of(image, image.byConfiguration().computeIfAbsent(configuration, key -> Image.empty()))) {
            each.platforms().add(platform);
            each.tags().addAll(tags);
        }
    }

    private String blob(JsonValue descriptor) throws RpmFormatException {
        Checksum checked = digest(descriptor.get("digest"));
        return flat ? checked.hex() : "blobs/" + descriptor.get("digest").text().replace(':', '/');
    }

    private Checksum digest(JsonValue value) throws RpmFormatException {
        String[] parts = (value.text() + ":").split(":", -1);
        return Checksum.of(parts[0], parts[1])
                .filter(sum -> parts.length == 3)
                .orElseThrow(() -> new RpmFormatException(store.name, Syntax.quote(value.text()) + " is not a digest"));
    }

    private JsonValue json(String path, Optional<Checksum> expected) throws IOException {
        String name = store.name + " (" + path + ")";
        try (InputStream in = store.require(path)) {
            byte[] bytes = TextFiles.readAtMost(in, name, MAX_JSON);
            if (expected.isPresent()
                    && !HexFormat.of()
                            .formatHex(Hashes.require(expected.get().algorithm(), name)
                                    .digest(bytes))
                            .equals(expected.get().hex()))
                throw new RpmFormatException(name, "the file is damaged: its digest differs");
            return JsonValue.parse(bytes, name);
        }
    }
}

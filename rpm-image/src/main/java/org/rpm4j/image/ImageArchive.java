package org.rpm4j.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.repo.internal.json.Json;

/** Writes one tar file that is both an OCI layout and an archive for {@code docker load}. */
final class ImageArchive {
    private static final String MEDIA = "application/vnd.oci.image.";

    private final FileChannel channel;
    private final Set<String> names = new HashSet<>();
    private final List<Blob> layers = new ArrayList<>();

    @FunctionalInterface
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private record Blob(String mediaType, String hex, long size) {
        String path() {
            return "blobs/sha256/" + hex;
        }

        Map<String, Object> descriptor() {
            return Json.object("mediaType", mediaType, "digest", "sha256:" + hex, "size", size);
        }
    }

    ImageArchive(FileChannel channel) throws IOException {
        this.channel = channel;
        for (String directory : List.of("blobs/", "blobs/sha256/"))
            append(TarHeaders.encode(TarHeaders.entry(directory, TarConstants.LF_DIR, 0755, 0)));
    }

    /** Copies a layer of the base as it is stored. */
    void copyLayer(InputStream stored) throws IOException {
        byte[] start = stored.readNBytes(4);
        String magic = HexFormat.of().formatHex(start);
        addLayer(magic.startsWith("1f8b") ? "+gzip" : magic.equals("28b52ffd") ? "+zstd" : "", out -> {
            out.write(start);
            stored.transferTo(out);
        });
    }

    void addLayer(String compression, Content content) throws IOException {
        layers.add(addBlob("layer.v1.tar" + compression, content));
    }

    /** Streams a blob into the archive. Its name and size are known only afterwards, so its header is written last. */
    private Blob addBlob(String type, Content content) throws IOException {
        long start = channel.position();
        append(new byte[TarHeaders.RECORD]);
        MessageDigest digest = Hashes.newDigest("SHA-256");
        OutputStream out = new DigestOutputStream(
                new BufferedOutputStream(java.nio.channels.Channels.newOutputStream(channel), 1 << 16), digest);
        content.writeTo(out);
        out.flush();
        long end = channel.position();
        Blob blob = new Blob(MEDIA + type, Hashes.hex(digest), end - start - TarHeaders.RECORD);
        channel.position(start);
        if (!names.add(blob.hex())) {
            channel.truncate(start);
            return blob;
        }
        append(TarHeaders.encode(TarHeaders.entry(blob.path(), TarConstants.LF_NORMAL, 0644, blob.size())));
        channel.position(end);
        append(TarHeaders.padding(blob.size()));
        return blob;
    }

    /** Writes the configuration and both kinds of index, and returns the digest of the manifest. */
    String finish(Map<String, Object> configuration, Set<String> tags) throws IOException {
        Blob config = addBlob("config.v1+json", out -> out.write(bytesOf(configuration)));
        Blob manifest = addBlob(
                "manifest.v1+json",
                out -> out.write(bytesOf(Json.object(
                        "schemaVersion",
                        2,
                        "mediaType",
                        MEDIA + "manifest.v1+json",
                        "config",
                        config.descriptor(),
                        "layers",
                        Json.array(layers, Blob::descriptor)))));
        List<Object> manifests = tags.isEmpty()
                ? List.of(manifest.descriptor())
                : Json.array(tags, tag -> {
                    Map<String, Object> named = manifest.descriptor();
                    named.put(
                            "annotations",
                            Json.object(
                                    "io.containerd.image.name",
                                    qualified(tag),
                                    "org.opencontainers.image.ref.name",
                                    tag.substring(tag.lastIndexOf(':') + 1)));
                    return named;
                });
        addFile(
                "index.json",
                Json.object("schemaVersion", 2, "mediaType", MEDIA + "index.v1+json", "manifests", manifests));
        addFile(
                "manifest.json",
                List.of(Json.object(
                        "Config", config.path(), "RepoTags", tags, "Layers", Json.array(layers, Blob::path))));
        addFile("oci-layout", Json.object("imageLayoutVersion", "1.0.0"));
        append(new byte[2 * TarHeaders.RECORD]);
        return "sha256:" + manifest.hex();
    }

    /** Spells out the prefix that Docker implies, because containerd looks images up by their full names. */
    private static String qualified(String tag) {
        return !tag.contains("/")
                ? "docker.io/library/" + tag
                : tag.matches("([^/]*[.:][^/]*|localhost)/.*") ? tag : "docker.io/" + tag;
    }

    private void addFile(String name, Object json) throws IOException {
        byte[] bytes = bytesOf(json);
        append(TarHeaders.encode(TarHeaders.entry(name, TarConstants.LF_NORMAL, 0644, bytes.length)));
        append(bytes);
        append(TarHeaders.padding(bytes.length));
    }

    private static byte[] bytesOf(Object json) {
        return Json.text(json).getBytes(UTF_8);
    }

    private void append(byte[] bytes) throws IOException {
        for (ByteBuffer left = ByteBuffer.wrap(bytes); left.hasRemaining(); ) channel.write(left);
    }
}

package org.rpm4j.repo.internal.model;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.codec.MetadataStream;

/**
 * An auxiliary metadata file of a repository: modules, comps groups or updateinfo. {@code content} yields the stored
 * bytes, which may be compressed, and {@link #open} decompresses them.
 */
public record Document(String kind, String name, Content content, ParseCache parsed) {
    public static final String MODULES = "modules";
    public static final String GROUPS = "group";
    public static final String ADVISORIES = "updateinfo";

    /** In a catalog, the text of a warning about what the import could not keep. */
    public static final String WARNING = "warning";

    /** The kind of every file that a mirror must copy, with repomd.xml last. The name of each is its relative path. */
    public static final String REPODATA = "repodata";

    @FunctionalInterface
    public interface Content {
        InputStream open() throws IOException;
    }

    public Document(String kind, String name, Content content) {
        this(kind, name, content, ParseCache.NONE);
    }

    public Document with(ParseCache cache) {
        return new Document(kind, name, content, cache);
    }

    public static Document of(String kind, String name, byte[] stored) {
        return new Document(kind, name, () -> new ByteArrayInputStream(stored));
    }

    /** Returns a document that could not be fetched. Opening it throws, so only a query that needs it fails. */
    public static Document unavailable(String kind, String name, IOException failure) {
        return new Document(kind, name, () -> {
            throw failure;
        });
    }

    public MetadataStream open(Limits limits) throws IOException {
        return MetadataStream.open(content.open(), name, limits);
    }
}

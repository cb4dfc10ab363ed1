package org.rpm4j.installed;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.files.ImageFiles;
import org.rpm4j.installed.internal.files.ImageIndex;
import org.rpm4j.version.Nevra;

/** Finds the layer of an image that brought each package, by reading the database as each layer left it. */
final class PackageLayers {
    private PackageLayers() {}

    /**
     * Returns, for each NEVRA, the lowest layer from which on it has been installed. It is empty if an earlier database
     * is unreadable.
     */
    static Map<Nevra, ImageIndex.Layer> of(ImageFiles image, Limits limits) throws IOException {
        Map<Nevra, ImageIndex.Layer> layers = Map.of();
        for (Map.Entry<ImageIndex.Layer, Database> state : image.databaseHistory()) {
            Map<Nevra, ImageIndex.Layer> before = layers;
            Map<Nevra, ImageIndex.Layer> after = new HashMap<>();
            try {
                new RecordReader(
                                state.getValue().file().name(),
                                TagSelector.NEVRA,
                                limits,
                                Map.of(),
                                (record, stored) ->
                                        after.put(record.nevra(), before.getOrDefault(record.nevra(), state.getKey())))
                        .read(image, state.getValue());
            } catch (RpmFormatException unreadable) {
                return Map.of();
            }
            layers = after;
        }
        return layers;
    }
}

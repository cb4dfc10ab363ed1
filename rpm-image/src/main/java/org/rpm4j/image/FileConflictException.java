package org.rpm4j.image;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.rpm4j.repo.FileConflict;

/**
 * Thrown if packages cannot be in one image, because they have different files at one path. The message has a line for
 * each of the first 100 conflicts, with both packages and the path. {@link FileConflict#among} gives them as data.
 *
 * @since 1.2
 */
public final class FileConflictException extends IOException {
    private static final long serialVersionUID = 1;
    private static final int MAX_LINES = 100;

    FileConflictException(List<String> conflicts) {
        super(conflicts.stream().limit(MAX_LINES).collect(Collectors.joining("\n"))
                + (conflicts.size() > MAX_LINES ? "\nand " + (conflicts.size() - MAX_LINES) + " more" : ""));
    }
}

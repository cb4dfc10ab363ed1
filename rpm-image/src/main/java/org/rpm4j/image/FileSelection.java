package org.rpm4j.image;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/** Decides which files of a package are installed, by rpm's rules for documentation and languages. */
record FileSelection(boolean documentation, @Nullable List<String> languages) {
    /** Returns the state of each file. A directory goes if all the package's files in it do. */
    byte[] statesOf(RpmMetadata rpm) throws RpmFormatException {
        byte[] states = new byte[rpm.files().size()];
        Map<String, Boolean> emptied = new HashMap<>();
        for (FileInfo file : rpm.files()) {
            requirePlainPath(rpm, file);
            boolean skipped = (!documentation && file.isDoc() && !file.isLicense())
                    || !isWanted(file.language().orElse(""));
            if (skipped) states[file.index()] = InstalledRecord.NOT_INSTALLED;
            emptied.merge(RootTree.parentOf(file.path()), skipped, Boolean::logicalAnd);
        }
        for (FileInfo file : rpm.files()) {
            if (file.type() == FileType.DIRECTORY && emptied.getOrDefault(file.path(), false))
                states[file.index()] = InstalledRecord.NOT_INSTALLED;
        }
        return states;
    }

    private boolean isWanted(String own) {
        List<String> wanted = languages;
        return wanted == null
                || own.isEmpty()
                || wanted.contains("all")
                || Stream.of(own.split("\\|", -1))
                        .anyMatch(language ->
                                !language.isEmpty() && wanted.stream().anyMatch(locale -> locale.startsWith(language)));
    }

    private static void requirePlainPath(RpmMetadata rpm, FileInfo file) throws RpmFormatException {
        String path = file.path();
        String problem = !path.startsWith("/") || (path + "/").contains("/../")
                ? "is not a plain absolute path"
                : path.indexOf('\ufffd') >= 0 || file.linkTarget().orElse("").indexOf('\ufffd') >= 0
                        ? "has a name or target that is not UTF-8"
                        : !file.isGhost() && (file.type() == FileType.SOCKET || file.type() == FileType.UNKNOWN)
                                ? "is of a type that a layer cannot hold"
                                : "";
        if (!problem.isEmpty())
            throw new RpmFormatException(rpm.nevra().fileName(), Syntax.quote(path) + " " + problem);
    }
}

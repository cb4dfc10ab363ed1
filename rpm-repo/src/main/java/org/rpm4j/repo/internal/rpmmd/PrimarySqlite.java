package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.PackageInterner;
import org.rpm4j.repo.internal.sql.Sqlite;

/** Parses primary.sqlite. Only the {@code packages} table is required. */
final class PrimarySqlite {
    private PrimarySqlite() {}

    static void read(MetadataStream in, PackageCollector collector) throws IOException {
        Sqlite.read(in, database -> {
            Map<String, PackageDraft> drafts = new LinkedHashMap<>();
            // No package is complete until the last table is read, so all are held until then.
            PackageInterner interner = new PackageInterner();
            if (!Sqlite.forEach(
                    database, "packages", row -> drafts.put(row.apply("pkgKey"), draft(row, in.name, interner)))) {
                throw new RpmFormatException(in.name, "the SQLite database has no table of packages");
            }
            for (DependencyKind kind : DependencyKind.values()) {
                Sqlite.forEach(database, kind.name().toLowerCase(Locale.ROOT), row -> {
                    PackageDraft draft = drafts.get(row.apply("pkgKey"));
                    boolean prerequisite = row.apply("pre").equalsIgnoreCase("true")
                            || row.apply("pre").equals("1");
                    if (draft == null || row.apply("name").isEmpty()) return;
                    Dependency dependency = collector.dependency(
                            row.apply("name"),
                            row.apply("flags"),
                            row.apply("epoch"),
                            row.apply("version"),
                            row.apply("release"),
                            prerequisite);
                    draft.list(kind).add(interner.share(kind, dependency));
                });
            }
            Sqlite.forEach(database, "files", row -> {
                PackageDraft draft = drafts.get(row.apply("pkgKey"));
                if (draft != null) draft.files.add(row.apply("name"));
            });
            drafts.values().forEach(collector::add);
        });
    }

    private static PackageDraft draft(UnaryOperator<String> row, String file, PackageInterner interner)
            throws RpmFormatException {
        UnaryOperator<String> shared =
                column -> interner.share(row.apply(column).strip());
        PackageDraft draft = new PackageDraft();
        draft.name = shared.apply("name");
        draft.version = shared.apply("version");
        if (draft.name.isEmpty() || draft.version.isEmpty())
            throw new RpmFormatException(
                    file, "the package with the key " + row.apply("pkgKey") + " has no name or no version");
        if (!row.apply("arch").isEmpty()) draft.arch = shared.apply("arch");
        draft.epoch = PackageCollector.epoch(row.apply("epoch"));
        draft.release = shared.apply("release");
        draft.summary = shared.apply("summary");
        draft.description = shared.apply("description");
        draft.url = shared.apply("url");
        draft.license = shared.apply("rpm_license");
        draft.vendor = shared.apply("rpm_vendor");
        draft.sourceRpm = shared.apply("rpm_sourcerpm");
        draft.checksumType = shared.apply("checksum_type");
        draft.pkgId = row.apply("pkgId");
        draft.size = PackageCollector.number(row.apply("size_package"));
        draft.installedSize = PackageCollector.number(row.apply("size_installed"));
        draft.archiveSize = PackageCollector.number(row.apply("size_archive"));
        draft.buildTime = PackageCollector.number(row.apply("time_build"));
        draft.base = row.apply("location_base");
        draft.href = row.apply("location_href");
        return draft;
    }
}

package org.rpm4j.repo.internal.modules;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.ModuleState;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;

/** The modules of a resolver's repositories, with the streams that are active. Immutable. */
public final class ModuleSet {
    private final List<RepositoryData> repositories;
    final ModulesYaml yaml = new ModulesYaml();
    final Map<String, String> enabled = new HashMap<>();
    final Map<String, String> requested;
    final ActiveStreams streams;
    public final List<String> warnings = new ArrayList<>();

    /** The names of the packages in repositories whose module metadata cannot be read, each with the cause. */
    private final Map<String, String> uncertain = new HashMap<>();

    /**
     * Reads the module metadata and selects the streams.
     *
     * @param requested the streams that the caller enables, which must exist; "" disables a module
     */
    public ModuleSet(List<RepositoryData> repositories, ModuleState state, Map<String, String> requested, Limits limits)
            throws IOException {
        this.repositories = repositories;
        this.requested = requested;
        for (RepositoryData repository : repositories) read(repository, limits);
        yaml.overrideDefaults(ModulesYaml.withDocuments(state.defaults(), limits));
        enabled.putAll(state.streams());
        enabled.putAll(requested);
        Set<String> offered = yaml.builds.stream().map(ModuleBuild::toString).collect(Collectors.toSet());
        for (ModuleBuild kept : ModulesYaml.withDocuments(state.failSafe(), limits).builds) {
            if (kept.stream().equals(enabled.get(kept.name())) && !offered.contains(kept.toString()))
                yaml.builds.add(kept);
        }
        streams = new ActiveStreams(
                yaml, enabled, requested.keySet(), requested.getOrDefault("platform", state.platform()), warnings);
        requested.forEach(this::requireKnown);
    }

    private void read(RepositoryData repository, Limits limits) throws IOException {
        for (Document document : repository.documents(Document.MODULES)) {
            try {
                yaml.readCached(document, limits);
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                String cause = Failures.describe(e);
                if (!repository.warnings().contains(cause)) warnings.add(cause);
                repository.packages().forEach(pkg -> uncertain.put(pkg.name(), cause));
            }
        }
    }

    private void requireKnown(String name, String stream) {
        Set<String> known = streams.streamsOf(name).keySet();
        if (name.equals("platform") || known.contains(stream) || (stream.isEmpty() && !known.isEmpty())) return;
        throw new IllegalArgumentException((stream.isEmpty()
                        ? "there is no module " + Syntax.quote(name)
                        : "there is no module stream " + Syntax.quote(name + ":" + stream))
                + (known.isEmpty() ? "" : "; " + name + " has " + String.join(", ", known)));
    }

    /** Returns each package that modular filtering hides, with the reason. */
    public Map<PackageData, String> hidden() {
        return ModuleFilter.hidden(repositories, yaml.builds, streams);
    }

    /** Returns why the module metadata of some repositories could not be read. */
    public Set<String> unreadable() {
        return new TreeSet<>(uncertain.values());
    }

    /** Returns why it is not known whether modular filtering hides a package, or empty if that is known. */
    public Optional<String> doubtAbout(PackageData pkg) {
        return Optional.ofNullable(uncertain.get(pkg.name()));
    }
}

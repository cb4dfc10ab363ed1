package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.format.HostArch;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.dnf.ConfiguredRepository;
import org.rpm4j.repo.internal.dnf.Section;
import org.rpm4j.repo.internal.dnf.SystemFiles;
import org.rpm4j.repo.internal.dnf.Variables;
import org.rpm4j.repo.internal.download.RepositoryCredentials;
import org.rpm4j.repo.internal.fetch.Signatures;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.solver.Architectures;
import org.rpm4j.verify.VerifyPolicy;

/**
 * The repositories of a .repo file, or of a whole system, as dnf would load them.
 *
 * <pre>{@code
 * List<Repository> repos = DnfConfig.read(repoFile).releasever("9").load();
 * }</pre>
 *
 * <p>The loaded repositories carry their priorities, excludes, module streams, architecture, mirrors, credentials and
 * keys, so {@link Resolver} and {@link Downloads} need no more, except that weak dependencies stay off until
 * {@link #installsWeakDependencies()} is passed to the resolver's builder. The files are read once, at the start; only
 * {@link #load()} asks a server. Not safe for several threads.
 */
public final class DnfConfig {
    private final SystemFiles system;
    private final Map<String, String> variables;
    private final List<Map.Entry<String, Boolean>> switches = new ArrayList<>();
    private final Set<String> warnings;
    private final List<String> unavailable = new ArrayList<>();
    private Repository.Loader loader = Repository.loader();
    private Signatures signatures = Signatures.DEFAULT;
    private String arch = "";

    private DnfConfig(SystemFiles system) {
        this.system = system;
        this.variables = new HashMap<>(system.variables());
        this.warnings = new LinkedHashSet<>(system.warnings());
    }

    /**
     * Reads a .repo file, or a dnf.conf that has repositories. {@code DNF_VAR_name} in the environment sets a variable.
     *
     * @throws RpmFormatException if it is malformed, or describes no repository
     */
    public static DnfConfig read(Path file) throws IOException {
        return new DnfConfig(SystemFiles.ofFile(file));
    }

    /**
     * Reads the dnf.conf, .repo files, variables and enabled module streams below a system's root, and takes
     * {@code $releasever} from its os-release. As in dnf, a malformed .repo file is skipped with a warning.
     */
    public static DnfConfig ofSystem(Path root) throws IOException {
        return new DnfConfig(SystemFiles.ofRoot(root));
    }

    /** Sets {@code $releasever}. */
    public DnfConfig releasever(String version) {
        return variable("releasever", version);
    }

    /**
     * Sets the architecture for {@code $arch}, {@code $basearch} and the resolver. The variables default to this
     * machine's.
     */
    public DnfConfig arch(String arch) {
        this.arch = requireNonNull(arch);
        return this;
    }

    /**
     * Sets a variable, whatever the files and the environment say.
     *
     * @throws IllegalArgumentException if no file could refer to this name, or if {@code releasever} is to be empty
     */
    public DnfConfig variable(String name, String value) {
        if (!name.matches("[A-Za-z0-9_]+"))
            throw new IllegalArgumentException(
                    "a variable's name has only letters, digits and _, unlike " + Syntax.quote(name));
        if (value.isBlank() && name.equals("releasever")) throw new IllegalArgumentException("releasever is empty");
        variables.put(name, value);
        return this;
    }

    /** Enables the repositories whose ids match a pattern. Of several such calls, the last that matches wins. */
    public DnfConfig enable(String pattern) {
        switches.add(Map.entry(pattern, true));
        return this;
    }

    /** Disables the repositories whose ids match a pattern. */
    public DnfConfig disable(String pattern) {
        switches.add(Map.entry(pattern, false));
        return this;
    }

    /**
     * Takes the cache, limits and progress of a loader. Its proxy and its signature check overrule the configuration's.
     */
    public DnfConfig loader(Repository.Loader loader) {
        this.loader = requireNonNull(loader);
        return this;
    }

    /** Sets how {@code repo_gpgcheck} judges a signature. */
    public DnfConfig policy(VerifyPolicy policy) {
        signatures = new Signatures(requireNonNull(policy));
        return this;
    }

    /** Returns the ids of all repositories, enabled or not. */
    public List<String> ids() {
        return configured().stream()
                .map(repository -> repository.section().id())
                .toList();
    }

    /** Returns {@code install_weak_deps}, for {@link Resolver.Builder#weakDependencies}. */
    public boolean installsWeakDependencies() throws IOException {
        return main().flag("install_weak_deps", true);
    }

    /** Returns a line for each file, section, option and unavailable repository that has been skipped so far. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns the ids of the repositories that the last {@link #load} left out under {@code skip_if_unavailable}. */
    public List<String> unavailable() {
        return List.copyOf(unavailable);
    }

    /**
     * Loads the enabled repositories, the lowest {@code cost} first. One that fails under {@code skip_if_unavailable}
     * is left out with a {@link #warnings() warning}.
     *
     * @throws IllegalArgumentException if {@link #enable} named no repository
     */
    public List<Repository> load() throws IOException {
        Section main = main();
        String platform = main.text("module_platform_id").isEmpty()
                ? system.platform()
                : main.text("module_platform_id").replaceFirst(".*:", "");
        Machine machine =
                new Machine(arch, platform, system.streams(), main.list("installonlypkgs"), main.flag("best", false));
        unavailable.clear();
        Map<Integer, List<Repository>> byCost = new TreeMap<>();
        List<ConfiguredRepository> enabled = enabled();
        for (ConfiguredRepository repository : enabled) repository.requireReleasever();
        for (ConfiguredRepository repository : enabled) {
            Section section = repository.section();
            try {
                Repository loaded = new Repository(repository.load(loader.options(""), machine, signatures));
                byCost.computeIfAbsent(section.number("cost", 1000), cost -> new ArrayList<>())
                        .add(loaded);
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                if (!section.flag("skip_if_unavailable", false)) throw e;
                unavailable.add(section.id());
                warnings.add(section.id() + " is skipped: " + Failures.describe(e));
            }
        }
        return byCost.values().stream().flatMap(List::stream).toList();
    }

    List<RepositoryCredentials> lenders() throws IOException {
        List<RepositoryCredentials> lenders = new ArrayList<>();
        for (ConfiguredRepository repository : enabled())
            lenders.add(new RepositoryCredentials(
                    repository.section().id(),
                    repository.origin(loader.options("").http())));
        return lenders;
    }

    private List<ConfiguredRepository> enabled() throws IOException {
        List<String> ids = ids();
        for (Map.Entry<String, Boolean> choice : switches) {
            if (choice.getValue() && ids.stream().noneMatch(id -> Glob.matches(choice.getKey(), id)))
                throw new IllegalArgumentException("no repository is named " + Syntax.quote(choice.getKey())
                        + "; there are " + String.join(", ", ids));
        }
        List<ConfiguredRepository> enabled = new ArrayList<>();
        for (ConfiguredRepository repository : configured()) {
            boolean on = repository.section().flag("enabled", true);
            for (Map.Entry<String, Boolean> choice : switches)
                on = Glob.matches(choice.getKey(), repository.section().id()) ? choice.getValue() : on;
            if (on) enabled.add(repository);
        }
        return enabled;
    }

    private Section main() {
        return system.main().expanded(allVariables()).withoutBadValues(warnings::add);
    }

    private Variables allVariables() {
        Map<String, String> all = new HashMap<>(variables);
        String machine = arch.isEmpty() ? HostArch.name() : arch;
        all.putIfAbsent("arch", machine);
        all.putIfAbsent("basearch", Architectures.basearch(machine));
        return new Variables(all);
    }

    private List<ConfiguredRepository> configured() {
        Variables all = allVariables();
        Map<String, ConfiguredRepository> found = new LinkedHashMap<>();
        for (Section section : system.repositories()) {
            try {
                ConfiguredRepository repository = ConfiguredRepository.of(section, system, all, warnings::add);
                if (found.putIfAbsent(repository.section().id(), repository) != null)
                    throw section.error("an earlier repository has this id");
            } catch (RpmFormatException e) {
                warnings.add(e.getMessage() + "; the section is skipped");
            }
        }
        return List.copyOf(found.values());
    }
}

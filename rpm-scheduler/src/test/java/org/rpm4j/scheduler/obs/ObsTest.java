package org.rpm4j.scheduler.obs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestServer;

/** OBS's front end is not packaged, so branching is tried on a mock, which the real osc must accept too. */
class ObsTest {
    private static final String RESULT =
            "<resultlist><result repository='r' arch='x86_64' code='%s'><status package='lib' code='%s'/><status package='x' code='excluded'/></result></resultlist>";

    private final Map<String, String> pages = new ConcurrentHashMap<>(Map.of(
            "/build/libs/_result", RESULT.formatted("published", "succeeded"),
            "/build/apps/_result", RESULT.formatted("published", "failed"),
            "/build/libs/r/x86_64/_builddepinfo",
                    "<builddepinfo><package name='lib'><pkgdep>gcc</pkgdep><subpkg>lib-devel</subpkg></package><package name='x'><subpkg>x</subpkg></package></builddepinfo>",
            "/build/apps/r/x86_64/_builddepinfo",
                    "<builddepinfo><package name='app:gui'><pkgdep>lib-devel</pkgdep><subpkg>app</subpkg></package><package name='top'><pkgdep>app</pkgdep></package></builddepinfo>",
            "/source/libs/_meta", "<project name='libs'><repository name='r'/></project>",
            "/source/apps/_meta",
                    "<project name='apps'><repository name='r'><path project='libs' repository='r'/></repository></project>",
            "/search/request", "<collection matches='0'/>"));

    private final List<String> posts = new CopyOnWriteArrayList<>();
    private volatile String refused = "";

    @TempDir
    Path work;

    private void serve(HttpExchange http) throws IOException {
        String path = http.getRequestURI().getPath();
        int status = 200;
        String body = "<status code='ok'/>";
        if (!"Basic bWU6cw==".equals(http.getRequestHeaders().getFirst("Authorization"))) {
            http.getResponseHeaders().set("WWW-Authenticate", "Basic realm=\"API\"");
            status = 401;
        } else if (http.getRequestMethod().equals("PUT")) {
            pages.put(path, new String(http.getRequestBody().readAllBytes(), UTF_8));
        } else if (http.getRequestMethod().equals("POST")) {
            String[] names = path.split("/", -1);
            posts.add(http.getRequestURI().getQuery());
            String target = http.getRequestURI().getQuery().replaceFirst(".*target_project=([^&]*).*", "$1");
            status = names[3].equals(refused)
                            || pages.putIfAbsent(
                                            "/source/" + target + "/" + names[3], "<directory><linkinfo/></directory>")
                                    != null
                    ? 400
                    : 200;
            pages.putIfAbsent(
                    "/source/" + target + "/_meta",
                    "<project name='" + target + "'><repository name='r'><path project='" + names[2]
                            + "' repository='r'/><arch>x86_64</arch></repository></project>");
            body = "<status code='ok'><summary>words</summary><data name='targetproject'>" + target
                    + "</data><data name='targetpackage'>" + names[3] + "</data><data name='sourceproject'>" + names[2]
                    + "</data><data name='sourcepackage'>" + names[3] + "</data></status>";
        } else {
            status = pages.containsKey(path) ? 200 : 404;
            body = pages.getOrDefault(path, body);
        }
        http.sendResponseHeaders(status, body.length());
        http.getResponseBody().write(body.getBytes(UTF_8));
    }

    @Test
    void branchingThatFailsHalfwayIsFinishedByASecondRun() throws IOException {
        try (TestServer server = new TestServer(this::serve)) {
            ObsBranch plan = ObsServer.of(server.uri(""), "me", "s").planBranch("libs", "lib", List.of("apps"));
            assertThat(plan.steps())
                    .hasSize(5)
                    .contains(
                            "branch apps/app into home:me:branches:apps", "branch apps/top into home:me:branches:apps");
            assertThat(pages).hasSize(7);
            refused = "top";
            List<String> done = new ArrayList<>();
            assertThatThrownBy(() -> plan.apply(done::add)).hasMessageContaining("400: words");
            refused = "";
            plan.apply(done::add);
            plan.apply(line -> assertThat(line).startsWith("already done"));
            assertThat(posts).allMatch(query -> query.contains("ignoredevel=1"));
            assertThat(done.subList(0, 2))
                    .containsExactly(
                            "done: " + plan.steps().get(0),
                            "already done: " + plan.steps().get(0));
            assertThat(pages.get("/source/home:me:branches:apps/_meta"))
                    .containsSubsequence(
                            "<path project=\"home:me:branches:libs\" repository=\"r\"/>", "<path project=\"apps\"");
        }
    }

    @Test
    void realOscAcceptsTheMockAndWeReadItsConfiguration() throws IOException {
        try (TestServer server = new TestServer(this::serve)) {
            String api = server.uri("").toString().replaceFirst("/$", "");
            Path oscrc = Files.writeString(
                    work.resolve("oscrc"),
                    "[general]\napiurl = " + api + "\n[" + api
                            + "]\nuser = me\npassx = QlpoOTFBWSZTWVwAe3UAAAAAgAgAIAAhGEaC7kinChILgA9uoA==\nallow_http = 1\n");
            assertThat(new OscLogin("", Map.of("OSC_CONFIG", oscrc.toString())).password)
                    .isEqualTo("s");
            TestData.program("osc");
            Run osc = Run.of(
                    Map.of("HOME", work.toString(), "OSC_CONFIG", oscrc.toString(), "no_proxy", "*"),
                    List.of("osc", "--config", oscrc, "-A", api, "branch", "libs", "lib", "home:me:branches:libs"));
            assertThat(osc.status()).as(osc.err()).isZero();
            assertThat(pages).containsKey("/source/home:me:branches:libs/lib");
        }
    }

    @Test
    void monitorTellsOfChangesUntilTheProjectIsStable() throws Exception {
        pages.put("/build/libs/_result", RESULT.formatted("building", "building"));
        try (TestServer server = new TestServer(this::serve)) {
            ObsServer obs = ObsServer.of(server.uri(""), "me", "s");
            List<String> heard = new ArrayList<>();
            assertThat(obs.monitor("libs", Duration.ofMillis(1), Duration.ofDays(1), status -> {
                                heard.add(status.toString());
                                pages.put("/build/libs/_result", RESULT.formatted("published", "succeeded"));
                            })
                            .isSuccessful())
                    .isTrue();
            assertThat(heard)
                    .containsExactly("r/x86_64 lib: building", "r/x86_64 x: excluded", "r/x86_64 lib: succeeded");
            assertThat(obs.results("apps").isSuccessful()).isFalse();
        }
    }

    /** osc's {@code results --watch} waits in these states, whatever the packages say. */
    @ParameterizedTest
    @ValueSource(strings = {"blocked", "building", "finished"})
    void repositoryThatIsStillAtWorkIsNotStable(String code) throws IOException {
        pages.put("/build/libs/_result", RESULT.formatted(code, "succeeded"));
        try (TestServer server = new TestServer(this::serve)) {
            assertThat(ObsServer.of(server.uri(""), "me", "s").results("libs").isStable())
                    .isFalse();
        }
    }

    @Test
    void branchingRefusesWhatWouldLeaveAPartUndone() throws IOException {
        try (TestServer server = new TestServer(this::serve)) {
            ObsServer obs = ObsServer.of(server.uri(""), "me", "s");
            ObsBranch plan = obs.planBranch("libs", "lib", List.of("apps"), "p");
            List<String> done = new ArrayList<>();
            pages.put("/source/p:apps/app", "<html/>");
            assertThatThrownBy(() -> plan.apply(done::add)).hasMessageContaining("the answer is <html>");
            pages.put("/source/p:apps/app", "<directory/>");
            assertThatThrownBy(() -> plan.apply(done::add)).hasMessageContaining("is not a branch");
            assertThat(done).isEmpty();
            pages.remove("/source/p:apps/app");
            pages.put("/source/p:libs/_meta", "<project name='p:libs'/>");
            assertThatThrownBy(() -> plan.apply(done::add))
                    .hasMessageContaining("p:libs has no repository that builds against libs/r");
            for (String code : List.of("unknown", "broken")) {
                pages.put(
                        "/build/apps/_result",
                        "<resultlist><result repository='r' arch='x86_64' code='" + code + "'/></resultlist>");
                assertThatThrownBy(() -> obs.planBranch("libs", "lib", List.of("apps")))
                        .hasMessageContaining("cannot tell what depends on what in apps");
            }
        }
    }

    @Test
    void configurationIsReadInOscsDialect() throws IOException {
        Path oscrc = Files.writeString(work.resolve(".oscrc"), """
                [general]
                apiurl: near

                [[::1]:1/]
                aliases = own, near
                User : me ; who
                pass = "a=b;c"
                """);
        for (Map<String, String> environment :
                List.of(Map.of("HOME", work.toString()), Map.of("OSC_CONFIG", oscrc.toString(), "OSC_PASSWORD", ""))) {
            OscLogin login = new OscLogin("", environment);
            assertThat(List.of(login.address, login.user, login.password))
                    .containsExactly("https://[::1]:1", "me", "\"a=b;c\"");
        }
        Map<String, String> home = Map.of("HOME", work.toString());
        assertThatThrownBy(() -> new OscLogin("far", home)).hasMessageContaining("nor an alias");
        Files.writeString(oscrc, "passx = secret\n", StandardOpenOption.APPEND);
        assertThatThrownBy(() -> new OscLogin("", home))
                .hasMessageContaining("at line 4")
                .hasMessageNotContaining("secret");
        Files.writeString(oscrc, "secret\n", StandardOpenOption.APPEND);
        assertThatThrownBy(() -> new OscLogin("", home)).hasMessageEndingWith("at line 9: expected NAME=VALUE");
    }

    @Test
    void monitorOutlastsAnOutageButNotItsTimeout() throws Exception {
        AtomicInteger failures = new AtomicInteger(4);
        try (TestServer server = new TestServer(http -> {
            if (failures.getAndDecrement() > 0) http.sendResponseHeaders(502, -1);
            else serve(http);
        })) {
            ObsServer obs = ObsServer.of(server.uri(""), "me", "s");
            List<IOException> outages = new ArrayList<>();
            assertThat(obs.monitor("libs", Duration.ofMillis(1), Duration.ofMinutes(1), status -> {}, outages::add)
                            .isSuccessful())
                    .isTrue();
            assertThat(outages)
                    .isNotEmpty()
                    .allMatch(outage -> outage.getMessage().contains("502"));
            failures.set(100);
            assertThatThrownBy(() -> obs.monitor("libs", Duration.ofMillis(1), Duration.ZERO, status -> {}))
                    .hasMessageContaining("502");
        }
    }

    @Test
    void localLinkIsBranchedWithItsMainPackage() throws IOException {
        pages.put(
                "/source/apps",
                "<sourceinfolist><sourceinfo package='app'><linked project='apps' package='top'/><linked project='elsewhere' package='x'/></sourceinfo></sourceinfolist>");
        try (TestServer server = new TestServer(this::serve)) {
            assertThat(ObsServer.of(server.uri(""), "me", "s")
                            .planBranch("libs", "lib", List.of("apps"))
                            .steps())
                    .filteredOn(step -> step.startsWith("branch apps/"))
                    .containsExactly("branch apps/top into home:me:branches:apps, with the local links app");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "credentials_mgr_class=osc.credentials.KeyringCredentialsManager:x, a keyring",
        "sshkey=id_ed25519, an SSH key"
    })
    void unsupportedLoginIsExplained(String option, String words) throws IOException {
        Path config = Files.writeString(work.resolve("oscrc"), "[https://obs.invalid]\nuser=me\n" + option);
        assertThat(new OscLogin("https://obs.invalid", Map.of("OSC_CONFIG", config.toString())).advice)
                .contains(words, "OSC_PASSWORD");
    }

    @Test
    void monitorOutlastsAMaintenancePageAndEndsInTimeDuringAStall() throws Exception {
        pages.put("/build/libs/_result", RESULT.formatted("building", "building"));
        AtomicInteger polls = new AtomicInteger();
        try (TestServer server = new TestServer(http -> {
            if (polls.incrementAndGet() == 2) pages.put("/build/libs/_result", "<html>Back soon</html>");
            if (polls.get() > 2) TestServer.stall();
            serve(http);
        })) {
            assertThat(ObsServer.of(server.uri(""), "me", "s")
                            .monitor("libs", Duration.ofMillis(1), Duration.ofSeconds(2), status -> {})
                            .isStable())
                    .isFalse();
            assertThat(polls.get()).isBetween(2, 4);
        }
    }
}

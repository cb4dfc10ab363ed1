package org.rpm4j.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Authenticator;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.frontend.PkgshipConfig;
import org.rpm4j.repo.Catalog;
import org.rpm4j.repo.Repository;
import org.rpm4j.testkit.Browser;
import org.rpm4j.testkit.TestRepo;

class ServiceTest {
    private static final String CONFIG = "- dbname: os\n  bin_db_file: [../os]\n  status: enable\n  priority: 1\n";

    private final HttpClient client = HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build();
    private final List<String> log = new CopyOnWriteArrayList<>();

    @TempDir
    Path work;

    private Path catalog;
    private Service service;

    @BeforeEach
    void fill() throws IOException {
        catalog = work.resolve("catalog.db");
        TestRepo.of("app; requires: lib", "app.src; requires: lib", "lib", "lib.src")
                .writeTo(work.resolve("os"));
        Files.writeString(Files.createDirectory(work.resolve("config")).resolve("conf.yaml"), CONFIG);
        importConfiguration();
    }

    private void importConfiguration() throws IOException {
        PkgshipConfig.read(work.resolve("config/conf.yaml"))
                .importInto(Catalog.at(catalog), source -> Repository.open(Path.of(source)), false);
    }

    private void add(String name, Path source) throws IOException {
        Catalog.at(catalog).change(editor -> editor.put(name, List.of(Repository.open(source))));
    }

    @AfterEach
    void stop() {
        if (service != null) service.close();
    }

    private void start(Optional<String> token, int maxRequests, Duration timeout) throws IOException {
        service = new Service(new ServiceSettings(
                catalog,
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                token,
                Optional.of(work.resolve("config")),
                maxRequests,
                timeout,
                source -> Repository.open(Path.of(source)),
                log::add));
    }

    private void start() throws IOException {
        start(Optional.of("secret"), 32, Duration.ofSeconds(20));
    }

    /**
     * Returns the status and the body. Single quotes in the request stand for double ones, and the reverse in the
     * reply.
     */
    private String call(String method, String path, String body, String token) throws Exception {
        HttpResponse<String> response = client.send(
                HttpRequest.newBuilder(service.uri().resolve(path))
                        .header("Authorization", "Bearer " + token)
                        .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.body()).doesNotContain(work.toString(), "Exception");
        return response.statusCode() + " " + response.body().replace('"', '\'').strip();
    }

    private String call(String method, String path, String body) throws Exception {
        return call(method, path, body, "secret");
    }

    private static Socket send(URI uri, String text) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), uri.getPort());
        socket.setSoTimeout(20_000);
        socket.getOutputStream().write(text.replace("\n", "\r\n").getBytes(UTF_8));
        return socket;
    }

    private static String statusLine(Socket socket) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = socket.getInputStream().read();
                c >= 0 && c != '\n';
                c = socket.getInputStream().read()) line.append((char) c);
        return line.toString().strip();
    }

    /** Starts a request and returns once the service is waiting for its body of two bytes. */
    private static Socket halfSent(URI uri) throws IOException {
        Socket socket = send(
                uri,
                "POST /packages/findInstallDepend HTTP/1.1\nHost: localhost\nExpect:"
                        + " 100-continue\nContent-Length: 2\n\n");
        assertThat(List.of(statusLine(socket), statusLine(socket))).containsExactly("HTTP/1.1 100 Continue", "");
        return socket;
    }

    @Test
    void aRowNamesEachParentOnce() throws Exception {
        Path repo = TestRepo.of(
                        "app; requires: lib, mid, lib.so",
                        "mid; requires: lib.so",
                        "lib; provides: lib.so",
                        "app.src",
                        "mid.src",
                        "lib.src")
                .writeTo(work.resolve("twice"));
        add("twice", repo);
        start();
        String row = "'lib':['lib','1','twice',[['app','install'],['mid','install']]]";
        assertThat(call("POST", "/packages/findInstallDepend", "{'binaryName':'app','db_list':['twice']}"))
                .contains(row);
        assertThat(call("POST", "/packages/findSelfDepend", "{'packagename':'app','db_list':['twice']}"))
                .contains(row);
    }

    @Test
    void resultsComeInPkgshipsEnvelope() throws Exception {
        start();
        assertThat(call("POST", "/packages/findBuildDepend", "{'sourceName':'app','db_list':['os']}"))
                .isEqualTo(
                        "200 {'code':'2001','msg':'Successful"
                                + " Operation!','data':{'app_src':['source','1','os',[['root',null]]],'lib':['lib','1','os',[['app','build']]]}}");
        assertThat(call("POST", "/packages/findBeDepend", "{'packagename':'lib','dbname':'os'}"))
                .contains("'lib':['lib','1','os',[['app','install'],['app','build']]]");
        assertThat(call("POST", "/packages/findSelfDepend", "{'packagename':'app'}"))
                .contains("'source_dicts':{'app':['os','1'],'lib':['os','1']}");
        assertThat(call("GET", "/packages/findByPackName?sourceName=app", ""))
                .contains("'buildDep':['lib'],'subpack':{'app':['lib']}");
        assertThat(call("GET", "/api/answer?name=app&format=files", "")).startsWith("400");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "Install|{}|4001",
                "Install|nonsense|4001",
                "Install|{'binaryName':0}|4001",
                "Install|{'binaryName':'app','db_list':[1]}|4001",
                "Install|{'binaryName':'app','db_list':['x']}|4002",
                "Install|{'binaryName':'x'}|2001",
                "Build|{'sourceName':'x'}|4003",
                "Self|{'packagename':'app','packtype':'x'}|4001",
                "Self|{'packagename':'x'}|4003",
                "Be|{'packagename':'app'}|4001",
                "Be|{'packagename':'app','dbname':'os','withsubpack':'3'}|4001"
            })
    void errorsHavePkgshipsCodes(String question, String body, String code) throws Exception {
        start();
        assertThat(call("POST", "/packages/find" + question + "Depend", body)).startsWith("200 {'code':'" + code);
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void writingNeedsTheTokenAndInitsystemStaysInItsDirectory() throws Exception {
        start();
        assertThat(call("DELETE", "/repodatas?dbName=os", "", "guess")).startsWith("401");
        assertThat(call(
                        "PUT",
                        "/packages/findByPackName",
                        "{'dbName':'os','sourceName':'app','maintainer':'me','maintainlevel':'2'}"))
                .contains("2001");
        assertThat(call("DELETE", "/repodatas?dbName=os", "")).contains("2001");
        assertThat(call("GET", "/repodatas", "")).contains("'data':[]");
        Path outside = Files.writeString(work.resolve("outside.yaml"), CONFIG);
        Files.createSymbolicLink(work.resolve("config/link.yaml"), outside);
        for (String name : List.of("../outside.yaml", outside.toString(), "link.yaml", "absent.yaml"))
            assertThat(call("POST", "/initsystem", "{'configfile':'" + name + "'}"))
                    .contains("50005");
        Files.writeString(work.resolve("config/bad.yaml"), CONFIG.replace("../os", "absent"));
        assertThat(call("POST", "/initsystem", "{'configfile':'bad.yaml'}")).contains("50004");
        assertThat(call("POST", "/initsystem", "{}")).contains("2001");
        assertThat(call("GET", "/packages?dbName=os", "")).contains("'maintainer':'me','maintainlevel':'2'");
        service.close();
        start(Optional.empty(), 32, Duration.ofSeconds(20));
        assertThat(call("DELETE", "/repodatas?dbName=os", "", "null")).startsWith("403");
    }

    @Test
    void versionSelectsThePackageOrFindsNone() throws Exception {
        TestRepo.of("tool-1; requires: old", "tool-2; requires: new", "old", "new")
                .writeTo(work.resolve("config/two"));
        start();
        assertThat(call("POST", "/repodatas", "{'dbName':'two','dbPath':'two'}"))
                .contains("'code':'2001'");
        assertThat(call("POST", "/packages/findInstallDepend", "{'binaryName':'tool','version':'1'}"))
                .contains("'old'")
                .doesNotContain("'new'");
        assertThat(call("POST", "/packages/findInstallDepend", "{'binaryName':'tool'}"))
                .contains("'new'")
                .doesNotContain("'old'");
        assertThat(call("POST", "/packages/findInstallDepend", "{'binaryName':'tool','version':'3'}"))
                .doesNotContain("'old'", "'new'");
    }

    @Test
    void repositoryIsChangedOnlyWithTheTokenAndFromTheConfigurationDirectory() throws Exception {
        start();
        assertThat(call("PUT", "/repodatas", "{'dbName':'os','priority':7}", "wrong"))
                .startsWith("401");
        assertThat(call("PUT", "/repodatas", "{'dbName':'os','priority':7}")).contains("'code':'2001'");
        assertThat(call("GET", "/repodatas", "")).contains("'priority':7");
        assertThat(call("POST", "/repodatas", "{'dbName':'outside','dbPath':'../os'}"))
                .doesNotContain("'code':'2001'");
        assertThat(call("GET", "/repodatas", "")).doesNotContain("outside");
    }

    @ParameterizedTest
    @CsvSource({"anyone:secret, 200", "secret:wrong, 401"})
    void tokenIsAlsoABasicPassword(String login, int status) throws Exception {
        start();
        HttpRequest request = HttpRequest.newBuilder(service.uri().resolve("/repodatas"))
                .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)))
                .PUT(HttpRequest.BodyPublishers.ofString("{\"dbName\":\"os\",\"priority\":7}"))
                .build();
        assertThat(client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode())
                .isEqualTo(status);
    }

    @Test
    void foreignHostAndRequestsPastALimitAreRefused() throws Exception {
        start(Optional.empty(), 1, Duration.ofSeconds(2));
        try (Socket foreign = send(service.uri(), "GET /repodatas HTTP/1.1\nHost: localhost.example.org\n\n");
                Socket slow = halfSent(service.uri())) {
            assertThat(statusLine(foreign)).contains("403");
            assertThat(call("GET", "/repodatas", "")).startsWith("503").contains("busy");
            assertThat(statusLine(slow)).contains("408");
        }
        service.close();
        start();
        try (Socket large = send(
                service.uri(),
                "POST /packages/findInstallDepend HTTP/1.1\nHost: localhost\nContent-Length: 9999999\n\n")) {
            assertThat(statusLine(large)).contains("413");
        }
    }

    @Test
    void changedCatalogIsPickedUpWithNoFailedRequest() throws Exception {
        start();
        FutureTask<Void> changes = new FutureTask<>(() -> {
            for (int i = 0; i < 5; i++) importConfiguration();
            return null;
        });
        new Thread(changes).start();
        while (!changes.isDone())
            assertThat(call("POST", "/packages/findInstallDepend", "{'binaryName':'app','db_list':['os']}"))
                    .contains("'lib':");
        changes.get();
        add("new", TestRepo.of("fresh").writeTo(work.resolve("new")));
        assertThat(call("GET", "/api/search?q=RES", "")).contains("['fresh']");
        assertThat(log).isEmpty();
    }

    @Test
    void pageSearchesAsksAndShowsTheViewer() throws Exception {
        start();
        try (Browser browser = new Browser()) {
            browser.driver.get(service.uri().toString());
            browser.expect("#repositories label", " os");
            browser.find("#name").sendKeys("li");
            browser.expect("#names option", "lib");
            browser.find("#name").sendKeys("b", Keys.ENTER);
            browser.find("option[value=bedepend]").click();
            browser.expect("#note", "");
            assertThat(call("GET", browser.find("#downloads a:nth-of-type(2)").getDomAttribute("href"), ""))
                    .contains("app-1-1.src");
            browser.driver.switchTo().frame(0);
            browser.expect("#title", "What needs lib");
            assertThat(browser.errors()).isEmpty();
            browser.driver.get(service.uri() + "?name=lob&question=builddep");
            browser.expect("#note", "no source package is named \"lob\"; did you mean lib?\n");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "POST|/repodatas|[]|must be a JSON object",
                "POST|/repodatas|{'dbName':'n','dbpath':'x'}|is not known",
                "POST|/repodatas|{'dbName':'n','repofiles':'x'}|must be a list",
                "POST|/repodatas|{'dbName':'n','dbPath':'conf.yaml','priority':101}|from 0 to 100",
                "POST|/repodatas|{'dbName':'os','dbPath':'conf.yaml'}|already a database",
                "POST|/repodatas|{'dbName':'n'}|dbPath or repofiles is needed",
                "POST|/repodatas|{'dbName':'n','dbPath':'conf.yaml'}|'code'",
                "PUT|/repodatas|{'dbName':'os'}|nothing to change",
                "PUT|/packages|{'dbName':'os','sourceName':'app'}|maintainer or maintainlevel",
                "PUT|/packages|{'dbName':'os','sourceName':'x','maintainer':'m'}|4003"
            })
    void wrongChangeIsRefusedAndChangesNothing(String method, String path, String body, String reply) throws Exception {
        start();
        long revision = Catalog.at(catalog).revision();
        assertThat(call(method, path, body)).contains(reply).doesNotContain("'2001'");
        assertThat(Catalog.at(catalog).revision()).isEqualTo(revision);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[a|malformed YAML",
                "a: b|expected a list",
                "[a]|expected dbname",
                "[{dbname: a, dbname: b}]|given twice",
                "[{dbname: [a]}]|a single value",
                "[{dbname: a, bin_db_file: b, priority: 101}]|from 0 to 100",
                "[{dbname: a, bin_db_file: b, priority: 1, status: on}]|enable or disable",
                "[&r {dbname: a, bin_db_file: b, priority: 1}, *r]|listed twice"
            })
    void wrongConfigurationIsNamedWithItsLine(String yaml, String reason) throws Exception {
        Files.writeString(work.resolve("config/conf.yaml"), "\n" + yaml);
        assertThatThrownBy(this::importConfiguration)
                .isInstanceOf(RpmFormatException.class)
                .hasMessageContainingAll("conf.yaml", "line 2", reason);
        start();
        assertThat(call("POST", "/initsystem", "{}")).contains("see line 2");
    }

    /** Each request of pkgship's command-line client, with the defaults that it sends for omitted options. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "DELETE|/repodatas?dbName=os|``",
                "POST|/initsystem|{'configfile':''}",
                "GET|/packages?dbName=|``",
                "GET|/packages/findByPackName?dbName=&sourceName=app|``",
                "PUT|/packages/findByPackName|{'sourceName':'app','dbName':'os','maintainer':'','maintainlevel':1}",
                "POST|/packages/findBuildDepend|{'sourceName':'app','db_list':null}",
                "POST|/packages/findInstallDepend|{'binaryName':'app','db_list':null}",
                "POST|/packages/findInstallDepend|{'binaryName':'app','db_list':['os']}",
                "POST|/packages/findSelfDepend|{'packagename':'app','db_list':null,'packtype':'binary','selfbuild':'0','withsubpack':'0'}",
                "POST|/packages/findBeDepend|{'packagename':'lib','dbname':'os','withsubpack':'0'}"
            })
    void requestOfPkgshipsClientSucceeds(String method, String path, String body) throws Exception {
        start();
        assertThat(call(method, path, body)).startsWith("200 {'code':'2001'");
    }

    @Test
    void clientThatWaitsForAChallengeCanLogIn() throws Exception {
        start();
        HttpClient waiting = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .authenticator(new Authenticator() {
                    @Override
                    protected PasswordAuthentication getPasswordAuthentication() {
                        return new PasswordAuthentication("admin", "secret".toCharArray());
                    }
                })
                .build();
        assertThat(waiting.send(
                                HttpRequest.newBuilder(service.uri().resolve("/repodatas?dbName=os"))
                                        .DELETE()
                                        .build(),
                                HttpResponse.BodyHandlers.ofString())
                        .body())
                .contains("2001");
    }

    @Test
    void backRestoresFormDownloadsAndAnswerAndAFailureShows() throws Exception {
        start();
        try (Browser browser = new Browser()) {
            browser.driver.get(service.uri() + "?name=app");
            browser.expect("#note", "");
            browser.find("#name").clear();
            browser.find("#name").sendKeys("lib", Keys.ENTER);
            browser.expect("#note", "");
            browser.driver.navigate().back();
            browser.find("#downloads:not([hidden]) a[href*='name=app']");
            assertThat(browser.find("#name").getDomProperty("value")).isEqualTo("app");
            browser.driver.switchTo().frame(0);
            browser.expect("#title", "Dependencies of app");
            browser.driver.switchTo().defaultContent();
            service.close();
            browser.find("#form button").click();
            browser.expect("#note", "The service does not answer.");
        }
    }

    @ParameterizedTest
    @CsvSource({"json", "names", "html"})
    void answerCarriesItsWarnings(String format) throws Exception {
        add("new", TestRepo.of("gen.src", "use.src; requires: pkgconfig(gen)").writeTo(work.resolve("new")));
        start();
        assertThat(call("GET", "/api/answer?name=gen&question=bedepend&repo=new&format=" + format, ""))
                .contains("may be affected too: use-1-1.src");
    }
}

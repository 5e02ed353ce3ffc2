package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static mcx.gms.it.rig.Xcap.GROUP_TYPE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Unchecked;
import mcx.gms.it.rig.Xcap;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Methods, headers and content codings, on XCAP, GMOP, the trial KMS, the admin API and the console alike. */
class HttpRequestsIT extends WireTest {
    private static final String KMS = "keymanagement/identity/v1/init";
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final String JSON = "application/json";
    private static final List<String> NO_MEDIA_TYPES = List.of("xml", "", "/", "a/b/c", ";charset=utf-8", "ü/ü");
    private static final List<String> WITHOUT_BEARING = List.of(
            "Accept: xml",
            "Accept: ",
            "Accept: image/png",
            "Accept: */*;q=high",
            "Accept: text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2",
            "Accept-Language: en_US;q=x,;;",
            "Accept-Charset: ;q=",
            "Accept-Encoding: br;q=",
            "Content-Language: ?",
            "Content-Encoding: identity",
            "Cookie: =;;a b=\"c; $Version=x; path=/; ü",
            "Cookie: gms-session=%; JSESSIONID=.",
            IntStream.range(0, 300).mapToObj(i -> "c" + i + "=1").collect(Collectors.joining("; ", "Cookie: ", "")),
            "If-None-Match: \"",
            "If-None-Match: W/",
            "If-Modified-Since: yesterday",
            "If-Unmodified-Since: 0",
            "Range: bytes=x",
            "Date: now",
            "Cache-Control: max-age=",
            "X-Forwarded-For: ,",
            "Upgrade: nothing");

    private final GroupXml group = GroupXml.of(alice);
    private final String path = group.in(owner);
    private final Admin admin = Admin.first(SERVER);

    /** A request that succeeds. */
    private record Sample(String method, String target, String credentials, String type, String body) {
        List<String> headers(String otherType) {
            return new ArrayList<>(List.of(credentials, "Content-Type: " + otherType));
        }

        List<String> headers() {
            return type.isEmpty() ? new ArrayList<>(List.of(credentials)) : headers(type);
        }

        @Override
        public String toString() {
            return method + " " + target;
        }
    }

    private List<Sample> samples() {
        create(group);
        String user = "Authorization: Bearer " + token(owner);
        String password = "admin:" + SERVER.adminPassword();
        String operator = "Authorization: Basic " + Base64.getEncoder().encodeToString(password.getBytes(UTF_8));
        return List.of(
                new Sample("GET", path, user, "", ""),
                new Sample("PUT", path, user, GROUP_TYPE, group.toString()),
                new Sample("POST", path, user, Gmop.TYPE, Gmop.WITHOUT_LIST),
                new Sample("POST", KMS, user, "", ""),
                new Sample("GET", "gms-admin/api/groups/" + group.id(), operator, "", ""),
                new Sample("PATCH", "gms-admin/api/groups/" + group.id(), operator, JSON, "{}"),
                new Sample("GET", "gms-admin/sign-in", "User-Agent: browser", "", ""),
                new Sample("GET", "gms-admin/assets/console.css", "User-Agent: browser", "", ""));
    }

    /** Leaves the connection open, and checks that the server does so too unless it says otherwise. */
    private static Message exchange(Sample sample, List<String> headers, byte[] body) {
        return Unchecked.get(() -> {
            try (Socket socket = new Socket("127.0.0.1", SERVER.httpPort())) {
                socket.setSoTimeout(30_000);
                socket.setTcpNoDelay(true);
                InputStream in = new BufferedInputStream(socket.getInputStream());
                String head = sample.method() + " /" + sample.target() + " HTTP/1.1\r\nHost: gms1.example.com\r\n"
                        + String.join("\r\n", headers) + "\r\nContent-Length: " + body.length + "\r\n\r\n";
                socket.getOutputStream().write(head.getBytes(UTF_8));
                socket.getOutputStream().write(body);
                Message answer = Message.read(in).orElseThrow();
                boolean kept = answer.header("Connection").equalsIgnoreCase("close") || isOpen(socket, in);
                return kept ? answer : new Message("HTTP/1.1 0 Dropped after " + answer, List.of(), new byte[0]);
            }
        });
    }

    private static boolean isOpen(Socket socket, InputStream in) {
        try {
            socket.getOutputStream()
                    .write("GET /gms-admin/assets/icon.svg HTTP/1.1\r\nHost: h\r\n\r\n".getBytes(UTF_8));
            return Message.read(in).map(Message::startLine).equals(Optional.of("HTTP/1.1 200 OK"));
        } catch (IOException reset) {
            return false;
        }
    }

    private static void expect(SoftAssertions all, Sample sample, List<String> headers, int status) {
        Message answer = exchange(sample, headers, sample.body().getBytes(UTF_8));
        String last = headers.get(headers.size() - 1);
        String what = sample + " with " + last.substring(0, Math.min(last.length(), 60));
        all.assertThat(answer.status()).as("%s: %s", what, answer.startLine()).isEqualTo(status);
        if (status >= 400 && answer.status() == status) {
            all.assertThat(answer.header("Content-Type")).as(what).matches("text/plain.*|application/problem\\+json");
            all.assertThat(answer.body().lines()).as(what).hasSize(1);
        }
    }

    @Test
    void aHeaderThatHasNoBearingChangesNothingHoweverItIsWritten() {
        List<Sample> samples = samples();
        SoftAssertions.assertSoftly(all -> samples.forEach(sample -> WITHOUT_BEARING.forEach(header -> {
            List<String> headers = sample.headers();
            headers.add(header);
            expect(all, sample, headers, 200);
        })));
    }

    @Test
    void aMalformedMediaTypeGets415WhereABodyIsRead() {
        List<Sample> samples = samples();
        SoftAssertions.assertSoftly(all -> samples.forEach(sample -> NO_MEDIA_TYPES.forEach(
                type -> expect(all, sample, sample.headers(type), sample.body().isEmpty() ? 200 : 415))));
    }

    @Test
    void theSpellingOfAMediaTypeMakesNoDifference() {
        List<Sample> samples =
                samples().stream().filter(sample -> !sample.type().isEmpty()).toList();
        SoftAssertions.assertSoftly(all -> samples.forEach(sample -> List.of(
                        ";", " ; Charset = \"UTF-8\"", ";charset=utf8", ";charset=", ";v", ";v=\"a;charset=b\"", ";=")
                .forEach(parameters -> expect(all, sample, sample.headers(sample.type() + parameters), 200))));
    }

    @Test
    void anUnknownCharsetOrConditionIsRefusedWithItsCause() {
        create(group);

        as(owner).put(path, GROUP_TYPE + ";charset=klingon", "x").expectConflict("not-utf-8", "klingon");
        as(owner).post(path, Gmop.TYPE + ";charset=klingon", "x").expect(400, "klingon");
        assertThat(admin.with("Content-Type", JSON + ";charset=klingon")
                        .send("PATCH", "groups/" + group.id(), "{}".getBytes(UTF_8))
                        .expect(400, "klingon")
                        .body())
                .doesNotContain("XML");
        as(owner).with("If-Match", "\"").put(path, group).expect(412);
        new Xcap(SERVER).with("If-Match", "\"").get("gms-admin/assets/icon.svg").expect(412);
    }

    @Test
    void theCookiesOfOtherApplicationsDoNotHideTheSession() {
        String session = signedIn().client().headers().get(0).replace("Cookie: ", "");

        WITHOUT_BEARING.stream()
                .filter(header -> header.startsWith("Cookie: ") && !header.contains("gms-session"))
                .forEach(others -> new Xcap(SERVER)
                        .with("Cookie", others.replace("Cookie: ", "") + "; " + session)
                        .get("gms-admin/groups")
                        .expect(200));
    }

    @Test
    void aFormOfAnotherTypeIsRefusedAsThat() {
        Browsing browser = signedIn();
        String form = "csrf=" + browser.csrf();

        browser.client().post("groups", "xml", form).expect(415, FORM);
        browser.client().post("groups", JSON, "{}").expect(415, FORM);
        browser.client()
                .post("groups", FORM + ";charset=klingon", form + "&name=%C3")
                .expect(400);
        browser.client()
                .post("imports", "multipart/form-data;boundary=b", "--b\r\n")
                .expect(400);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POST     | resource-lists/users/{owner}/index                    | GET, HEAD, PUT, DELETE, OPTIONS
            PATCH    | resource-lists/users/{owner}/index                    | GET, HEAD, PUT, DELETE, OPTIONS
            POST     | xcap-caps/global/index                                | GET, HEAD, OPTIONS
            PROPFIND | org.openmobilealliance.groups/users/{owner}/g.xml     | GET, HEAD, PUT, DELETE, POST, OPTIONS
            POST     | resource-lists/users/{owner}/index/~~/a/namespace::*  | GET
            GET      | keymanagement/identity/v1/init                        | POST, OPTIONS
            PUT      | keymanagement/identity/v1/keyprov                     | POST, OPTIONS
            """)
    void aMethodThatTheResourceLacksGets405WithThoseThatItHas(String method, String target, String allowed) {
        Xcap client = as(owner).with("Content-Type", Gmop.TYPE);
        String address = target.replace("{owner}", owner);

        Message refusal = client.send(method, address, Gmop.WITHOUT_LIST.getBytes(UTF_8));

        assertThat(refusal.expect(405, method).header("Allow")).isEqualTo(allowed);
        assertThat(refusal.body().lines()).hasSize(1);
        assertThat(client.send("OPTIONS", address, new byte[0]).expect(200).header("Allow"))
                .isEqualTo(allowed);
    }

    @Test
    void theConsoleNamesItsMethodsToo() {
        assertThat(admin.http()
                        .send("DELETE", "groups", new byte[0])
                        .expect(405)
                        .header("Allow"))
                .contains("GET", "POST");
        assertThat(admin.http()
                        .send("OPTIONS", "groups", new byte[0])
                        .expect(200)
                        .header("Allow"))
                .contains("GET", "POST");
        assertThat(signedIn()
                        .client()
                        .send("PUT", "groups", new byte[0])
                        .expect(405)
                        .header("Allow"))
                .contains("GET", "POST");
    }

    @Test
    void headAndOptionsAreAnsweredAndAnUnknownUsageIsNotFound() {
        String etag = create(group);

        assertThat(as(alice).send("HEAD", path, new byte[0]).expect(200).etag()).isEqualTo(etag);
        new Xcap(SERVER).send("OPTIONS", "", new byte[0]).expect(200);
        as(alice).post("pres-rules/users/" + alice + "/index", Gmop.TYPE, "").expect(404, "not supported");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "deflate", "X-GZIP", "deflate, gzip"})
    void aPackedBodyIsReadAsItsPlainForm(String codings) {
        byte[] document = packed(codings, group.named("Löschboot").toString());
        Xcap user = as(owner).with("Content-Encoding", codings);
        Admin operator = admin.with("Content-Encoding", codings);
        String csv = "group,name\n" + group.id() + ",Imported";

        user.with("Content-Type", GROUP_TYPE).send("PUT", path, document).expect(201);
        assertThat(as(owner).get(path).body())
                .isEqualTo(group.named("Löschboot").toString());
        user.with("Content-Type", Gmop.TYPE)
                .send("POST", path, packed(codings, Gmop.WITHOUT_LIST))
                .expect(200, "Löschboot");
        user.send("POST", KMS, packed(codings, "<KmsRequest/>")).expect(200);
        operator.with("Content-Type", JSON)
                .send("PATCH", "groups/" + group.id(), packed(codings, "{\"name\":\"Möwe\"}"))
                .expect(200, "Möwe");
        operator.with("Content-Type", "multipart/form-data; boundary=b")
                .send("POST", "imports", packed(codings, "--b\r\n" + filePart(csv) + "\r\n--b--\r\n"))
                .expect(202, "fleet.csv");

        Browsing browser = signedIn();
        browser.client()
                .with("Content-Type", FORM)
                .with("Content-Encoding", codings)
                .send("POST", "groups/" + group.id() + "/delete", packed(codings, "csrf=" + browser.csrf()))
                .expect(303);
        as(owner).get(path).expect(404);
    }

    @Test
    void aBodyThatCannotBeUnpackedIsRefusedWithItsCause() {
        for (Sample sample : samples()) {
            if (!sample.method().equals("GET")) {
                assertThat(coded(sample, "br", new byte[9]).expect(415, "br").header("Accept-Encoding"))
                        .contains("gzip", "deflate");
                coded(sample, "gzip", "not packed".getBytes(UTF_8)).expect(400, "gzip");
                coded(sample, "gzip", packed("gzip", " ".repeat(9 << 20))).expect(413, "larger than");
            }
        }
        assertThat(as(owner).put(path, "text/xml", "").expect(415).headers("Accept-Encoding"))
                .isEmpty();
    }

    @Test
    void aBodyMayComeInChunksButInNoOtherTransferCoding() {
        create(group);
        byte[] chunks = "2\r\n{}\r\n0\r\n\r\n".getBytes(UTF_8);
        Admin json = admin.with("Content-Type", JSON);
        String address = "groups/" + group.id();

        json.with("Transfer-Encoding", "chunked").send("PATCH", address, chunks).expect(200);
        json.with("Transfer-Encoding", "gzip, chunked")
                .send("PATCH", address, chunks)
                .expect(501, "gzip");
        as(owner)
                .with("Content-Type", GROUP_TYPE)
                .with("Transfer-Encoding", "gzip, chunked")
                .send("PUT", path, chunks)
                .expect(501, "gzip");
    }

    @Test
    void aMethodInSmallLettersNeedsTheFormsTokenToo() {
        create(group);

        signedIn()
                .client()
                .send("post", "groups/" + group.id() + "/delete", new byte[0])
                .expect(403);
    }

    @Test
    void aPartOfADocumentIsNotTakenForTheWhole() {
        as(owner).with("Content-Range", "bytes 0-9/20").put(path, group).expect(400, "Content-Range");
    }

    /** HTTP/2 needs neither a length nor chunks. */
    @Test
    void aBodyOfUnknownLengthIsBoundedOverHttp2() throws IOException, InterruptedException {
        create(group);
        HttpClient client = HttpClient.newHttpClient();
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + SERVER.httpPort() + "/gms-admin/api/groups/" + group.id()))
                .header("Authorization", admin.http().headers().get(0).replace("Authorization: ", ""))
                .header("Content-Type", JSON);
        assertThat(client.send(request.build(), HttpResponse.BodyHandlers.discarding())
                        .version())
                .isEqualTo(HttpClient.Version.HTTP_2);

        List<Integer> statuses = new ArrayList<>();
        for (int size : List.of(0, 512 << 10)) {
            byte[] json = ("{}" + " ".repeat(size)).getBytes(UTF_8);
            request.method("PATCH", HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(json)));
            statuses.add(client.send(request.build(), HttpResponse.BodyHandlers.discarding())
                    .statusCode());
        }
        assertThat(statuses).containsExactly(200, 413);
    }

    private Browsing signedIn() {
        Browsing browser = Admin.anonymous(SERVER).pages();
        browser.post("sign-in", "operator", "admin", "password", SERVER.adminPassword())
                .expect(303);
        return browser;
    }

    private static String filePart(String text) {
        return "Content-Disposition: form-data; name=\"file\"; filename=\"fleet.csv\"\r\n\r\n" + text;
    }

    private static Message coded(Sample sample, String coding, byte[] body) {
        List<String> headers = sample.headers();
        headers.add("Content-Encoding: " + coding);
        return exchange(sample, headers, body);
    }

    private static byte[] packed(String codings, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        for (String coding : codings.split(", ", -1)) {
            byte[] plain = bytes;
            ByteArrayOutputStream result = new ByteArrayOutputStream();
            Unchecked.run(() -> {
                try (OutputStream out =
                        coding.equals("deflate") ? new DeflaterOutputStream(result) : new GZIPOutputStream(result)) {
                    out.write(plain);
                }
            });
            bytes = result.toByteArray();
        }
        return bytes;
    }
}

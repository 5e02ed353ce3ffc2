package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A client of the admin API. JSON is written with single quotes. */
public record Admin(Xcap http) {

    /** The operator that the first run makes. */
    public static Admin first(ServerUnderTest server) {
        return of(server, "admin", server.adminPassword());
    }

    public static Admin of(ServerUnderTest server, String operator, String password) {
        return anonymous(server).as(operator, password);
    }

    public static Admin anonymous(ServerUnderTest server) {
        return new Admin(new Xcap(server).under("/gms-admin/api/"));
    }

    /** Adds an operator, and gives a client that acts as that operator: {@code {'role':'admin','agency':'fire'}}. */
    public Admin newOperator(String name, String json) {
        return as(name, addOperator(name, json));
    }

    /** Gives the password. */
    public String addOperator(String name, String json) {
        return send("PUT", "operators/" + name, json)
                .expect(201)
                .json()
                .get("password")
                .asText();
    }

    public Admin as(String operator, String password) {
        List<String> others = http.headers().stream()
                .filter(header -> !header.startsWith("Authorization:"))
                .toList();
        return new Admin(new Xcap(http.sockets(), http.port(), http.root(), others))
                .with(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString((operator + ":" + password).getBytes(UTF_8)));
    }

    /** The console's pages, for the same operator. */
    public Browsing pages() {
        return new Browsing(http);
    }

    public Admin with(String name, String value) {
        return new Admin(http.with(name, value));
    }

    public Message send(String method, String path) {
        return send(method, path, new byte[0]);
    }

    public Message send(String method, String path, String json) {
        return with("Content-Type", "application/json")
                .send(method, path, json.replace('\'', '"').getBytes(UTF_8));
    }

    public Message send(String method, String path, byte[] body) {
        Message answer = http.send(method, path, body);
        OpenApi.check(method, path, answer);
        return answer;
    }

    public JsonNode get(String path) {
        return send("GET", path).expect(200).json();
    }

    /** These members of each item of a list, with spaces between, over all its pages. */
    public List<String> list(String path, String... members) {
        List<String> all = new ArrayList<>();
        String after = "";
        do {
            JsonNode page = get(path + (path.contains("?") ? "&" : "?") + "after=" + URLEncoder.encode(after, UTF_8));
            all.addAll(rows(page.get("items"), members));
            after = page.path("next").asText();
        } while (!after.isEmpty());
        return all;
    }

    public static List<String> rows(JsonNode array, String... members) {
        return StreamSupport.stream(array.spliterator(), false)
                .map(item -> Stream.of(members)
                        .map(member -> item.at("/" + member).asText())
                        .filter(text -> !text.isEmpty())
                        .collect(joining(" ")))
                .toList();
    }

    /** Gives the job once it has its report. */
    public JsonNode previewWith(String query, byte[]... files) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (int i = 0; i < files.length; i++) {
            body.writeBytes(("--part\r\nContent-Disposition: form-data; name=\"file\"; filename=\"file" + (i + 1)
                            + "\"\r\n\r\n")
                    .getBytes(UTF_8));
            body.writeBytes(files[i]);
            body.writeBytes("\r\n".getBytes(UTF_8));
        }
        body.writeBytes("--part--\r\n".getBytes(UTF_8));
        return atRest(with("Content-Type", "multipart/form-data; boundary=part")
                .send("POST", "imports?" + query, body.toByteArray()));
    }

    public JsonNode preview(String... files) {
        return previewWith(
                "", Stream.of(files).map(text -> text.getBytes(UTF_8)).toArray(byte[][]::new));
    }

    public JsonNode apply(JsonNode job) {
        return atRest(send("POST", "imports/" + job.get("id").asText() + "/apply"));
    }

    private JsonNode atRest(Message started) {
        String job = "imports/" + started.expect(202).json().get("id").asText();
        return await().atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(100))
                .until(() -> get(job), status -> !status.get("state").asText().endsWith("ING"));
    }
}

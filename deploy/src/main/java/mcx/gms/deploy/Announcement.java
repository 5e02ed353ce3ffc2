package mcx.gms.deploy;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import mcx.gms.config.LoginSettings;
import mcx.gms.config.Settings;
import mcx.gms.demo.DemoPasswords;
import mcx.gms.login.Endpoint;

/** What {@code gms run} prints once the server serves. */
record Announcement(Settings settings, Ports ports, DataDirectory data, Path log) {

    /** In one write, since WildFly shares the stream and leaves a colour code after each of its lines. Scripts wait for the last line. */
    void print(PrintStream out) {
        out.print(String.join("\n", lines()) + "\n");
    }

    private List<String> lines() {
        String web = Ports.host(settings.http().bindAddress());
        String http = "http://" + web + ":" + ports.http();
        String sip = Ports.host(settings.sip().bindAddress());
        String root = settings.xcap().root().getRawPath();
        List<String> lines = new ArrayList<>(List.of(
                "XCAP        " + http + root + "  https://" + web + ":" + ports.https() + root,
                "SIP         " + sip + ":" + ports.sip() + " (UDP, TCP)  " + sip + ":" + ports.sips() + " (TLS)",
                "Console     " + http + "/gms-admin/" + Operators.hint(data),
                "Management  " + ports.managementUrl(settings) + "/  (/health/ready, /metrics)",
                "Database    " + settings.database().url().orElseThrow().split("\\?", 2)[0],
                "Log         " + log));
        if (LoginSettings.obstacle(settings).isEmpty()) {
            lines.add("Login       " + http + Endpoint.DISCOVERY.path());
        }
        DemoPasswords.of(settings)
                .forEach((user, password) ->
                        lines.add("User        %-26s  password %s".formatted(user, password.text())));
        lines.add("GMS ready");
        return lines;
    }
}

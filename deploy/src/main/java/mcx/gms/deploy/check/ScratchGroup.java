package mcx.gms.deploy.check;

import static java.util.stream.Collectors.joining;
import static mcx.gms.deploy.check.Steps.expect;
import static mcx.gms.deploy.check.Steps.require;

import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.group.GroupNames;
import mcx.gms.group.GroupUsage;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xml.XmlText;

/** A group that exists for the check alone. */
final class ScratchGroup {
    private static final Pattern ALT_VALUE = Pattern.compile("<alt-value>([^<]+)<");

    private final XcapProbe xcap;
    private final List<McpttId> members;
    private final String path;
    private final String ruleset;
    private final String traits;
    private String id;
    private String etag = "";

    /** The first member owns it. */
    ScratchGroup(Settings settings, XcapProbe xcap, List<McpttId> members) {
        this(settings, xcap, members, "", "");
    }

    /** With a ruleset, and with elements that follow its services. */
    ScratchGroup(Settings settings, XcapProbe xcap, List<McpttId> members, String ruleset, String traits) {
        this.ruleset = ruleset;
        this.traits = traits;
        String name = "check-" + Tokens.next();
        this.xcap = xcap;
        this.members = new ArrayList<>(members);
        this.path = new DocumentSelector.InUserTree(DocumentSelector.GROUPS_AUID, members.get(0), name + ".xml").uri();
        this.id = "sip:" + name + "@" + settings.groups().domains().get(0);
    }

    String id() {
        return id;
    }

    String etag() {
        return etag;
    }

    boolean isCreated() {
        return !etag.isEmpty();
    }

    String byGroupId() {
        return XcapUri.of(new GroupId(id)).text();
    }

    void create() {
        createBy(() -> xcap.send("PUT", path, GroupUsage.MEDIA_TYPE, xml("Check", "")), 201);
    }

    /** Creates it as a temporary group. */
    void combine(ScratchGroup... constituents) {
        String temporary = Stream.of(constituents)
                .map(group ->
                        "<constituent-MCPTT-group-ID>" + XmlText.escape(group.id) + "</constituent-MCPTT-group-ID>")
                .collect(joining(
                        "",
                        "<on-network-temporary xmlns='" + GroupNames.GROUP_INFO_NS + "'><constituent-MCPTT-group-IDs>",
                        "</constituent-MCPTT-group-IDs></on-network-temporary>"));
        createBy(
                () -> xcap.send(
                        "POST",
                        path,
                        "application/vnd.3gpp.GMOP+xml",
                        "<document xmlns='urn:3gpp:ns:mcpttGMOP:1.0'><request><group-regroup-creation>"
                                + xml("Check", temporary) + "</group-regroup-creation></request></document>"),
                200);
    }

    /** Replaces the document with one that has this display name. */
    void write(String name) {
        written(xcap.send("PUT", path, GroupUsage.MEDIA_TYPE, xml(name, "")), 200);
    }

    void add(McpttId member) {
        members.add(member);
        write("Check");
    }

    String read() {
        return expect(xcap.send("GET", byGroupId()), 200).body();
    }

    void requireOneKey(List<ProbeClient> holders) {
        require(
                holders.stream().map(holder -> holder.groupKey(id)).distinct().count() == 1,
                "The members have different keys");
    }

    HttpResponse<String> delete() {
        return xcap.send("DELETE", path);
    }

    String xml(String name, String extras) {
        return """
                <group xmlns="urn:oma:xml:poc:list-service" xmlns:oxe="urn:oma:xml:xdm:extensions">
                  <list-service uri="%s">
                    <display-name>%s</display-name>
                    <list>%s</list>%s
                    <oxe:supported-services>
                      <oxe:service enabler="urn:urn-7:3gpp-service.ims.icsi.mcptt">
                        <oxe:group-media><mcptt-speech xmlns="urn:3gpp:ns:mcpttGroupInfo:1.0"/></oxe:group-media>
                      </oxe:service>
                    </oxe:supported-services>%s
                  </list-service>
                </group>
                """.formatted(
                        XmlText.escape(id),
                        name,
                        members.stream()
                                .map(member -> "<entry" + XmlText.attribute("uri", member.uri()) + "/>")
                                .collect(joining()),
                        ruleset,
                        traits + extras);
    }

    /** If the server's policy refuses the ID, takes the one that it offers. */
    private void createBy(Supplier<HttpResponse<String>> request, int status) {
        HttpResponse<String> response = request.get();
        Matcher offer = ALT_VALUE.matcher(response.body());
        if (offer.find()) {
            id = offer.group(1);
            response = request.get();
        }
        written(response, status);
    }

    private void written(HttpResponse<String> response, int status) {
        etag = XcapProbe.etag(expect(response, status));
    }
}

package mcx.gms.deploy.bench;

import java.io.IOException;
import java.util.function.Consumer;

/** Kamailio, which knows no groups: it stores the same texts as resource lists, and each group is a presentity. */
final class KamailioTarget extends LoadTarget {

    private static final String PRESENCE = "Event: presence\r\nExpires: 3600\r\n";
    private static final String PIDF = "Content-Type: application/pidf+xml\r\n";

    private String everyonesTag = "";

    KamailioTarget(Reactor reactor, int port) throws IOException {
        super("Kamailio", reactor, port, port);
    }

    @Override
    void populate() {
        super.populate();
        Load.each(
                reactor,
                "publishing the groups in Kamailio",
                Fleet.GROUPS,
                (group, ending) -> sip.send(state(group, 0, ""), response -> ending.accept(response.ending())));
    }

    @Override
    String path(int group) {
        return "/xcap-root/resource-lists/users/" + Fleet.user(group) + "/group.xml";
    }

    @Override
    String mediaType() {
        return "application/resource-lists+xml";
    }

    @Override
    String credentials(int user) {
        return "";
    }

    /** It has no profiles, so the yardstick is its GET of a stored document. */
    @Override
    Workload readingProfiles() {
        return new Documents.Reading(this);
    }

    @Override
    SipAgent.Request watchGroup(int user, int group) {
        return new SipAgent.Request("SUBSCRIBE", Fleet.user(user), Fleet.group(group), PRESENCE, "");
    }

    @Override
    void changeEveryone(int turn, Consumer<Outcome> ending) {
        sip.send(
                state(Fleet.EVERYONE, turn, everyonesTag.isEmpty() ? "" : "SIP-If-Match: " + everyonesTag + "\r\n"),
                response -> {
                    everyonesTag = response.header("SIP-ETag");
                    ending.accept(response.ending());
                });
    }

    @Override
    boolean reportsChange(Message notify, int turn) {
        return notify.text().contains("Turn " + turn + "<");
    }

    @Override
    void logOn(int users) {
        // It asks nobody who they are.
    }

    @Override
    SipAgent.Request watchStatus(int user) {
        return new SipAgent.Request("SUBSCRIBE", Fleet.user(user), Fleet.user(user), PRESENCE, "");
    }

    @Override
    SipAgent.Request publish(int user, int group, String condition) {
        return new SipAgent.Request(
                "PUBLISH",
                Fleet.user(user),
                Fleet.user(user),
                PRESENCE + condition + PIDF,
                Fleet.presence(user, group));
    }

    @Override
    boolean confirms(Message notify, int group) {
        return notify.text().contains(Fleet.group(group));
    }

    private static SipAgent.Request state(int group, int turn, String condition) {
        String id = Fleet.group(group);
        return new SipAgent.Request(
                "PUBLISH",
                id,
                id,
                PRESENCE + condition + PIDF,
                "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" entity=\"" + id
                        + "\"><tuple id=\"state\"><status><basic>open</basic></status><note>Turn " + turn
                        + "</note></tuple></presence>");
    }
}

package mcx.gms.deploy.bench;

import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Each dispatcher reads the own user profile, whole. There are many of them, since one alone would meet the rate limit. */
final class Profiles extends Workload.Stream {

    private static final int GROUPS = 200;
    private static final Pattern ENTRY = Pattern.compile("<entry ");

    Profiles(LoadTarget server) {
        super(server);
    }

    /** Stores the dispatchers' groups, which nobody else is in, and sees that each profile lists them all. */
    void populate() {
        String members = Fleet.entries(
                IntStream.range(0, Fleet.DISPATCHERS).mapToObj(number -> Fleet.user(Fleet.dispatcher(number))));
        Load.each(
                server.reactor,
                "storing the dispatchers' groups",
                GROUPS,
                (owner, ending) -> server.http.send(
                        "PUT",
                        "/org.openmobilealliance.groups/users/" + Fleet.user(owner) + "/dispatch.xml",
                        server.credentials(owner) + "Content-Type: " + server.mediaType() + "\r\n",
                        Fleet.document("sip:dispatch" + owner + "@example.com", "Dispatch " + owner, members),
                        response -> ending.accept(response.ending())));
        Load.each(
                server.reactor,
                "reading profiles of " + GROUPS + " groups",
                Fleet.DISPATCHERS,
                (number, ending) -> get(
                        Fleet.dispatcher(number),
                        response -> ending.accept(response.endingIf(
                                ENTRY.matcher(response.text()).results().count() == GROUPS))));
    }

    @Override
    public void start(int number, Consumer<Outcome> ending) {
        int user = Fleet.dispatcher(number);
        get(
                user,
                response -> ending.accept(response.endingIf(response.text().contains(Fleet.user(user))
                        && response.text().lastIndexOf("</mcptt-user-profile>") >= 0)));
    }

    private void get(int user, Consumer<Message> answer) {
        server.http.send(
                "GET",
                "/org.3gpp.mcptt.user-profile/users/" + Fleet.user(user) + "/mcptt-user-profile-1.xml",
                server.credentials(user),
                "",
                answer);
    }
}

package mcx.gms.deploy.bench;

import java.util.function.Consumer;

/** The work on documents. Each is read and written by its owner. */
final class Documents {

    private Documents() {}

    private static void get(LoadTarget server, int group, String node, String expected, Consumer<Outcome> ending) {
        server.http.send(
                "GET",
                server.path(group) + node,
                server.credentials(group),
                "",
                response -> ending.accept(response.endingIf(response.text().lastIndexOf(expected) >= 0)));
    }

    static final class Reading extends Workload.Stream {

        Reading(LoadTarget server) {
            super(server);
        }

        @Override
        public void start(int number, Consumer<Outcome> ending) {
            get(server, Fleet.scatter(number, Fleet.GROUPS), "", "</group>", ending);
        }
    }

    static final class ReadingEntries extends Workload.Stream {

        ReadingEntries(LoadTarget server) {
            super(server);
        }

        @Override
        public void start(int number, Consumer<Outcome> ending) {
            int group = Fleet.scatter(number, Fleet.GROUPS);
            String member = Fleet.user(Fleet.member(group, number / 7));
            get(server, group, "/~~/group/list-service/list/entry%5b@uri=%22" + member + "%22%5d", member, ending);
        }
    }

    /** Each PUT sends the whole document, with a new name. */
    static final class Writing extends Workload.Stream {

        private int turn;

        Writing(LoadTarget server) {
            super(server);
        }

        @Override
        public void start(int number, Consumer<Outcome> ending) {
            server.put(Fleet.scatter(++turn, Fleet.GROUPS), "Turn " + turn, ending);
        }
    }
}

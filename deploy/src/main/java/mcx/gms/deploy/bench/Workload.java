package mcx.gms.deploy.bench;

import java.time.Duration;

/** One kind of work on one server, from setting its scene to clearing it. */
interface Workload {

    /** Runs the work for about this long, as fast as the server goes. */
    Tally round(Duration time);

    default void warmUp(Duration time) {
        round(time);
    }

    default void clear() {}

    /** Work that consists of independent operations. */
    abstract class Stream implements Workload, Load.Operation {

        final LoadTarget server;

        Stream(LoadTarget server) {
            this.server = server;
        }

        @Override
        public final Tally round(Duration time) {
            return tidied(Load.closed(server.reactor, time, Load.CONCURRENCY, this));
        }

        /** Mostly under light load, which leaves the server's compiler a core. */
        @Override
        public final void warmUp(Duration time) {
            round(time.dividedBy(10));
            tidied(Load.closed(server.reactor, time.multipliedBy(7).dividedBy(10), Load.CONCURRENCY / 8, this));
            round(time.dividedBy(5));
        }

        final Tally flood(Duration time, double perSecond) {
            return tidied(Load.open(server.reactor, time, perSecond, this));
        }

        /** Undoes what a round has piled up. It is not timed. */
        void tidy() {}

        private Tally tidied(Tally tally) {
            tidy();
            return tally;
        }
    }
}

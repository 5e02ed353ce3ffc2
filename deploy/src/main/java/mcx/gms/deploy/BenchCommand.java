package mcx.gms.deploy;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import mcx.gms.deploy.bench.Experiment;
import mcx.gms.deploy.bench.Plan;
import mcx.gms.deploy.bench.Work;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gms bench}. */
@Command(name = "bench", description = "Measure a fresh server of its own, and remove it afterwards.")
final class BenchCommand implements Callable<Integer> {

    @Parameters(
            arity = "0..1",
            paramLabel = "EXPERIMENT",
            description = "peer (against Kamailio; the default), overload, scale, soak or call.")
    Experiment experiment = Experiment.PEER;

    @Mixin
    Ports ports = new Ports();

    @Option(
            names = "--in",
            paramLabel = "DIR",
            description = "Where its files go, which should be a real disk (default: here).")
    Path parent = Path.of("");

    @Option(
            names = "--work",
            split = ",",
            paramLabel = "WORK",
            description =
                    "Some of get, element, put, subscribe, fanout, affiliate, profile (default: all; profile only for peer).")
    List<Work> work = List.of();

    @Option(names = "--warm-up", paramLabel = "SECONDS", description = "For each kind of work (default: 50).")
    int warmUp = 50;

    @Option(names = "--rounds", paramLabel = "N", description = "For each kind of work (default: 5).")
    int rounds = 5;

    @Option(names = "--seconds", paramLabel = "N", description = "Of one round (default: 5).")
    int seconds = 5;

    @Override
    public Integer call() throws IOException, SQLException {
        if (IntStream.of(warmUp, rounds, seconds).anyMatch(number -> number < 1 || number > 3600)) {
            throw new Failure("--warm-up, --rounds and --seconds must be from 1 to 3600");
        }
        if (experiment == Experiment.PEER) {
            Kamailio.requireInstalled();
        }
        Plan plan = new Plan(
                work.isEmpty() ? experiment.usualWork() : work,
                Duration.ofSeconds(warmUp),
                rounds,
                Duration.ofSeconds(seconds));
        try (ScratchInstallation testbed = new ScratchInstallation(parent, ports)) {
            testbed.start(experiment.settings(plan));
            System.out.printf(
                    "%d cores, Java %s. Each kind of work: %d s of warm-up, then %d rounds of %d s%n",
                    Runtime.getRuntime().availableProcessors(), Runtime.version(), warmUp, rounds, seconds);
            if (!experiment.run(testbed, plan)) {
                throw new Failure("Some operations failed, or a figure did not come back");
            }
        }
        return 0;
    }
}

package mcx.gms.deploy.check;

import java.net.http.HttpResponse;
import java.util.function.Supplier;
import mcx.gms.deploy.Failure;
import mcx.gms.server.Refusal;

/** Prints the steps of a check, and fails at the first that does not work. */
final class Steps {
    private Steps() {}

    static void step(String name, Runnable action) {
        stepFor(name, () -> {
            action.run();
            return name;
        });
    }

    /** A step whose result later steps need. */
    static <T> T stepFor(String name, Supplier<T> action) {
        try {
            T result = action.get();
            System.out.println("ok      " + name);
            return result;
        } catch (Failure | Refusal failure) {
            System.out.println("FAILED  " + name);
            throw new Failure(String.valueOf(failure.getMessage()));
        }
    }

    /** @param what and, after a colon, why */
    static void skipped(String what) {
        System.out.println("skipped " + what);
    }

    static HttpResponse<String> expect(HttpResponse<String> response, int status) {
        require(
                response.statusCode() == status,
                "The status is " + response.statusCode() + ", not " + status + ":\n" + response.body());
        return response;
    }

    static void require(boolean holds, String problem) {
        if (!holds) {
            throw new Failure(problem);
        }
    }
}

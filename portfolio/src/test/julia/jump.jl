# What JuMP sees of a solve. The argument is the launcher.
using JuMP, AmplNLWriter

model = Model(() -> AmplNLWriter.Optimizer(ARGS[1], ["threads=1", "outlev=0"]))
@variable(model, 1 <= w <= 5)
@variable(model, 0 <= y <= 9)
row = @constraint(model, y >= 2)
for (sense, objective, cost) in ((MIN_SENSE, 3w + 2y, 3), (MAX_SENSE, 3w - 2y, 3))
    set_objective(model, sense, objective)
    optimize!(model)
    println(raw_status(model), " | ", reduced_cost(w), " ", dual(row))
    @assert termination_status(model) == LOCALLY_SOLVED && dual_status(model) == FEASIBLE_POINT
    @assert isapprox(reduced_cost(w), cost; atol = 1e-6) && isapprox(dual(row), 2; atol = 1e-6)
    @assert !occursin(r"\d[A-Za-z]{2}", raw_status(model))
end
println("JuMP agrees")

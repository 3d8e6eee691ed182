coppice_library(mip
  SOURCES answer.cpp branch_and_cut.cpp branching.cpp checker.cpp crew.cpp domain.cpp formulation.cpp knowledge.cpp
          model_io.cpp objective.cpp plugins.cpp pseudocosts.cpp query.cpp root.cpp set_branching.cpp
          solutions.cpp solve.cpp solve_node.cpp solver.cpp subproblem.cpp
          cuts/aggregation.cpp cuts/cliques.cpp cuts/disjunctive.cpp cuts/exact_knapsack.cpp cuts/gomory.cpp
          cuts/knapsack.cpp cuts/mixed_knapsack.cpp cuts/odd_holes.cpp cuts/partition_cuts.cpp cuts/pool.cpp
          cuts/probing.cpp cuts/rounder.cpp cuts/rounds.cpp cuts/separators.cpp cuts/zero_half.cpp
          heuristics/diving.cpp heuristics/enumeration.cpp heuristics/heuristics.cpp heuristics/jump.cpp
          heuristics/local_search.cpp heuristics/neighbourhood.cpp heuristics/opening.cpp heuristics/portfolio.cpp
          heuristics/pump.cpp heuristics/rounding.cpp heuristics/sub_search.cpp
          listing/lister.cpp listing/shortlist.cpp listing/tree.cpp
          presolve/column_steps.cpp presolve/components.cpp presolve/dominance.cpp presolve/draft.cpp
          presolve/postsolve.cpp presolve/presolve.cpp presolve/probing.cpp presolve/row_steps.cpp presolve/set_steps.cpp
          presolve/substitution.cpp
          propagation/clauses.cpp propagation/set_propagator.cpp
          structure/choice_sets.cpp structure/conflict_graph.cpp structure/partitioning.cpp structure/survey.cpp
          structure/symmetry.cpp
  PUBLIC coppice_job coppice_relax)

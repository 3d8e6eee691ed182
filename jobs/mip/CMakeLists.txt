coppice_library(mip
  SOURCES answer.cpp branch_and_cut.cpp branching.cpp checker.cpp domain.cpp formulation.cpp knowledge.cpp
          model_io.cpp objective.cpp pseudocosts.cpp query.cpp root.cpp solutions.cpp solve.cpp solve_node.cpp solver.cpp
          subproblem.cpp
          cuts/aggregation.cpp cuts/mir.cpp cuts/probing.cpp cuts/rounds.cpp
          heuristics/diving.cpp heuristics/neighbourhood.cpp heuristics/portfolio.cpp heuristics/rounding.cpp
          listing/lister.cpp listing/shortlist.cpp listing/tree.cpp
          presolve/column_steps.cpp presolve/draft.cpp presolve/postsolve.cpp presolve/presolve.cpp
          presolve/row_steps.cpp
  PUBLIC coppice_job coppice_relax)

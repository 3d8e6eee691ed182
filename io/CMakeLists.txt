coppice_library(io
  SOURCES model/lp_lexer.cpp model/lp_reader.cpp model/model_builder.cpp model/model_reader.cpp
          model/mps_reader.cpp model/mps_writer.cpp model/or_library.cpp model/solution_file.cpp
          network/markup.cpp network/network_builder.cpp network/network_reader.cpp network/records.cpp
          network/tables.cpp
          report/page.cpp
          result/encoding.cpp result/json.cpp result/result.cpp result/text.cpp
          run_file/batch_layout.cpp run_file/batch_record.cpp run_file/blob.cpp run_file/files.cpp
          run_file/hashes.cpp run_file/hdf5_driver.cpp run_file/hdf5_file.cpp run_file/result_layout.cpp
          run_file/run_file.cpp
          sheet/grid.cpp sheet/matrix.cpp sheet/places.cpp sheet/sheet.cpp
          text/cells.cpp text/csv.cpp text/encodings.cpp text/name_table.cpp text/numbers.cpp
          text/probability.cpp text/text.cpp text/words.cpp
  EMBED report/chart.js report/gantt.js report/graph.js report/page.html report/page.js report/table.js report/widgets.js
  PUBLIC coppice_model coppice_search
  PRIVATE coppice_hdf5 ZLIB::ZLIB fmt::fmt nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::Nettle
          PkgConfig::Utf8proc)
target_include_directories(coppice_io SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
